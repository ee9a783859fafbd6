#include "present/words/plan_warnings.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

/// The words complete "... has no effect, because".
std::string reason_in_words(WhyUnused reason) {
  using enum WhyUnused;
  const char* own_estimate = "the global normalisation makes its own estimate of the intensity";
  switch (reason) {
    case kNotNeeded: break;
    case kHomogeneous: return "the homogeneous weighting does not use the intensity";
    case kNotKernel: return "it is for " + spelt("intensity", "kernel");
    case kNotVoronoi: return "it is for " + spelt("intensity", "voronoi");
    case kWholeSamples: return "a retention of 1 keeps every point in every sample";
    case kMapOnGrid: return "it is for a map with " + spelt("at", "points");
    case kOwnIntensity: return own_estimate;
    case kOwnBandwidth: return std::string(own_estimate) + ", by Scott's rule unless the bandwidth is a number";
    case kMarkCorrelation: return "it is for the pair correlation and K-functions";
    case kOnlyKFunctions: return "a K-function is a cumulative sum, with no kernel";
    case kCumulative: return "cumulative sums have no kernel";
    case kRatioOfJ: return "the mark correlation through J is a ratio, which needs no edge correction";
    case kNoMark: return "there is no mark";
    case kNoTrend: return "it is for " + spelt("null_model", "trend") + ". No trend is removed";
    case kNoPermutations: return "nothing is tested without permutations";
    case kOneStage: return "there are too few permutations to divide into stages";
    case kNoComparison: return "it is for a comparison of groups";
    case kBlocks: return "the subjects are always shuffled within " + spelt("block");
  }
  return "nothing in this analysis depends on it";
}

/// Whether a formula has a plus sign outside all brackets, other than that of a number such as 1e+3.
bool is_bare_sum(std::string_view formula) {
  int depth = 0;
  for (std::size_t k = 0; k < formula.size(); ++k) {
    depth += formula[k] == '(' ? 1 : (formula[k] == ')' ? -1 : 0);
    if (formula[k] == '+' && depth == 0 && !(k > 1 && parse_number(std::string(formula.substr(k - 2, 3)) + "1")))
      return true;
  }
  return false;
}

}  // namespace

std::string describe(const UnusedOption& option) {
  return describe_unused(option.name, reason_in_words(option.reason));
}

std::string normalisation_warning(const Plan& plan) {
  return fmt::format(
      "Since the intensity is not the default one, the inhomogeneous pair correlation and K-functions are normalised "
      "locally, by the intensity at each point. With an estimated intensity those curves are biased, and often far too "
      "low. Use {} to avoid the bias{}, or {} to keep these curves without the warning.",
      spelt("normalisation", "global"),
      std::holds_alternative<KernelIntensity>(*plan.intensity) ? "" : " with a kernel estimate",
      spelt("normalisation", "local"));
}

std::optional<std::string> warning_about_sums(const Plan& plan) {
  const auto& intensity = plan.null.surface ? plan.null.surface : plan.intensity;
  const auto* model = intensity ? std::get_if<ModelIntensity>(&*intensity) : nullptr;
  for (const std::string& term : model != nullptr ? model->terms : std::vector<std::string>()) {
    if (!is_bare_sum(term)) continue;
    return fmt::format(
        "The intensity's term {} is one sum, with one coefficient. To give each part its own coefficient, as R would, "
        "put commas between the parts. To keep the sum without this warning, put it in brackets.",
        quote(term));
  }
  return std::nullopt;
}

std::vector<std::string> warnings_about(const Plan& plan) {
  std::vector<std::string> warnings;
  warnings.reserve(plan.unused_options.size() + 1);
  for (const UnusedOption& option : plan.unused_options) warnings.push_back(describe(option));
  if (plan.fell_back_to_local_normalisation) warnings.push_back(normalisation_warning(plan));
  if (const auto warning = warning_about_sums(plan)) warnings.push_back(*warning);
  return warnings;
}

}  // namespace marklab
