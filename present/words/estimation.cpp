#include "present/words/estimation.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

std::string describe_weights(const Plan& plan) {
  return fmt::format(
      "Inhomogeneous curves weigh each pair of points by the inverse of the product of their intensities{}{}.",
      plan.has_marks() ? " (Moradi and Eckardt 2025)" : "",
      plan.weightings.size() > 1 ? ", and homogeneous curves do not" : "");
}

/// The chosen bandwidth is NaN if each of several patterns has its own.
std::string describe_bandwidth(const BandwidthPlan& plan, double chosen) {
  if (plan.rule == BandwidthRule::kGiven) return "was given as " + rounded(plan.given);
  if (std::isnan(chosen)) return fmt::format("was chosen for each pattern by {}", choice_of(plan.rule).words);
  return fmt::format("was {}, by {}", rounded(chosen), choice_of(plan.rule).words);
}

std::string describe_intensity(const IntensityPlan& plan, double bandwidth) {
  if (const auto* given = std::get_if<GivenIntensity>(&plan))
    return given->column.empty() ? "The intensity was known."
                                 : "The intensity was taken from " + quote(given->column) + ".";
  if (const auto* voronoi = std::get_if<VoronoiIntensity>(&plan)) {
    if (voronoi->retention == 1) return "The intensity was estimated from the areas of the Voronoi cells.";
    return fmt::format(
        "The intensity was estimated by resample-smoothed Voronoi cells (Moradi et al. 2019), with a retention of {} "
        "and {}.",
        voronoi->retention, counted(voronoi->repeats, "repeat"));
  }
  const auto& kernel = std::get<KernelIntensity>(plan);
  return fmt::format("The intensity was estimated with a Gaussian kernel and {} edge correction{}. Its bandwidth {}.",
                     choice_of(kernel.edge).words, kernel.leave_one_out ? ", leaving each point out" : "",
                     describe_bandwidth(kernel.bandwidth, bandwidth));
}

std::string describe_function(const FunctionPlan& each, double bandwidth, bool has_marks) {
  const bool is_weighted = has_marks && each.function != Function::kMarkCorrelation;
  return fmt::format(
      "The {}{} used {} edge correction{} and {}.", is_weighted ? "mark-weighted " : "", choice_of(each.function).words,
      choice_of(each.correction).words, each.correction == Correction::kAng ? " (Ang, Baddeley and Nair 2012)" : "",
      each.smoothing == Smoothing::kCumulative
          ? "cumulative sums"
          : fmt::format("{} kernel of standard deviation {}", choice_of(each.smoothing).words, rounded(bandwidth)));
}

std::string describe_normalisation(const NormalisationPlan& plan, const std::vector<std::string>& functions) {
  const std::string subject = fmt::format("The inhomogeneous {} {} normalised", join(functions, " and "),
                                          functions.size() > 1 ? "were" : "was");
  if (plan.kind == Normalisation::kLocal)
    return subject + " locally, by the intensity at each point (Baddeley, Møller and Waagepetersen 2000).";
  return fmt::format(
      "{} globally (Shaw, Møller and Waagepetersen 2021), by a Gaussian kernel estimate of the intensity with {}.",
      subject, plan.bandwidth ? "the bandwidth " + rounded(*plan.bandwidth) : "Scott's bandwidth");
}

std::string describe_joint(const JointPlan& joint, Joint kind) {
  return fmt::format("The marks were taken together, {}{}{}.", choice_of(kind).words,
                     joint.at.empty() ? "" : " but for the trapezoid rule's weights",
                     joint.pseudocount > 0 ? fmt::format(" with a pseudocount of {}", joint.pseudocount) : "");
}

}  // namespace

std::vector<std::string> describe_estimation(const Result& result, const SpaceKind& space, const std::string& source) {
  const Plan& plan = result.plan;
  // All functions that are normalised have the same normalisation, and a mark correlation is never the last of several.
  const auto& normalisation = plan.functions.back().normalisation;
  std::vector<std::string> sentences;
  if (!plan.intensity) {
    sentences.emplace_back("The curves are homogeneous: they make no allowance for uneven density.");
  } else if (plan.has_marks() || (normalisation && normalisation->kind == Normalisation::kLocal)) {
    sentences = {describe_weights(plan), describe_intensity(*plan.intensity, result.intensity.bandwidth.value)};
  }
  sentences.push_back(fmt::format("Curves were estimated {} at {} distances from 0 to {}.", source, result.r.size(),
                                  rounded(result.r.back())));
  if (!space.has_straight_distances())
    sentences.push_back(fmt::format("Distances are shortest paths along the {}.", space.name));
  std::vector<std::string> normalised;
  for (std::size_t k = 0; k < plan.functions.size(); ++k) {
    const FunctionPlan& function = plan.functions[k];
    sentences.push_back(describe_function(function, result.estimates[k].smoothing_bandwidth, plan.has_marks()));
    if (function.normalisation) normalised.emplace_back(choice_of(function.function).words);
  }
  if (normalisation) sentences.push_back(describe_normalisation(*normalisation, normalised));
  if (const auto kind = plan.joint.kind) sentences.push_back(describe_joint(plan.joint, *kind));
  return sentences;
}

std::string describe_envelope(const EnvelopePlan& settings) {
  const EnvelopeType& type = entry_named(envelope_types(), settings.type);
  return fmt::format("a {} global {} envelope ({})", choice_of(settings.alternative).words, type.words, type.citation);
}

std::vector<std::string> describe_tested_distances(const EnvelopePlan& settings) {
  if (settings.r_min == 0) return {};
  return {fmt::format("Distances below {} did not count in the test.", settings.r_min)};
}

}  // namespace marklab
