#include "present/words/estimation.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/point_findings.hpp"

namespace marklab {
namespace {

std::string describe_weights(const Plan& plan, Paragraph& methods) {
  return fmt::format(
      "Inhomogeneous curves weigh each pair of points by the inverse of the product of their intensities{}{}.",
      plan.has_marks() ? " (" + methods.cite(Work::kMoradi2025) + ")" : "",
      plan.weightings.size() > 1 ? ", and homogeneous curves do not" : "");
}

/// The chosen bandwidth is NaN if each of several patterns has its own.
std::string describe_bandwidth(const BandwidthPlan& plan, double chosen, Paragraph& methods) {
  if (plan.rule == BandwidthRule::kGiven) return "was given as " + rounded(plan.given);
  std::string rule =
      plan.rule == BandwidthRule::kScott ? "Scott's rule" : "the rule of " + methods.name(Work::kCronie2018);
  if (plan.rule == BandwidthRule::kCvlExact) rule += ", solved exactly";
  return std::isnan(chosen) ? "was chosen for each pattern by " + rule
                            : fmt::format("was {}, by {}", rounded(chosen), rule);
}

std::string describe_intensity(const IntensityPlan& plan, const Result& result, Paragraph& methods) {
  if (const auto* model = std::get_if<ModelIntensity>(&plan))
    return describe_intensity_model(*model, result.model.coefficients);
  if (const auto* given = std::get_if<GivenIntensity>(&plan))
    return given->column.empty() ? "The intensity was known."
                                 : "The intensity was taken from " + quote(given->column) + ".";
  if (const auto* voronoi = std::get_if<VoronoiIntensity>(&plan)) {
    if (voronoi->retention == 1) return "The intensity was estimated from the areas of the Voronoi cells.";
    return fmt::format(
        "The intensity was estimated by resample-smoothed Voronoi cells ({}), with a retention of {} and {}.",
        methods.cite(Work::kMoradi2019), voronoi->retention, counted(voronoi->repeats, "repeat"));
  }
  const auto& kernel = std::get<KernelIntensity>(plan);
  return fmt::format("The intensity was estimated with a Gaussian kernel and {} edge correction{}. Its bandwidth {}.",
                     words_for(kernel.edge), kernel.leave_one_out ? ", leaving each point out" : "",
                     describe_bandwidth(kernel.bandwidth, result.intensity.bandwidth.value, methods));
}

/// A study's methods have no single bandwidth if each pattern chooses its own, and then give NaN.
std::string describe_kernel(Smoothing smoothing, double bandwidth) {
  if (smoothing == Smoothing::kCumulative) return "cumulative sums";
  if (!std::isnan(bandwidth))
    return fmt::format("{} kernel of standard deviation {}", words_for(smoothing), rounded(bandwidth));
  return fmt::format(
      "{} kernel, whose standard deviation was chosen by Silverman's rule of thumb from the distances between the "
      "points",
      words_for(smoothing));
}

std::string describe_function(const FunctionPlan& each, double bandwidth, bool has_marks, Paragraph& methods) {
  if (each.function == Function::kJ) {
    return "The curves are mark correlations through the J-function, in marklab's own form, which compares two "
           "products over each point's neighbours and needs no edge correction.";
  }
  const bool is_weighted = has_marks && each.function != Function::kMarkCorrelation;
  return fmt::format("The {}{} used {} edge correction{} and {}.", is_weighted ? "mark-weighted " : "",
                     words_for(each.function), words_for(each.correction),
                     each.correction == Correction::kAng ? " (" + methods.cite(Work::kAng2012) + ")" : "",
                     describe_kernel(each.smoothing, bandwidth));
}

std::string describe_normalisation(const NormalisationPlan& plan, const std::vector<std::string>& functions,
                                   Paragraph& methods) {
  const std::string subject = fmt::format("The inhomogeneous {} {} normalised", join(functions, " and "),
                                          functions.size() > 1 ? "were" : "was");
  if (plan.kind == Normalisation::kLocal)
    return subject + " locally, by the intensity at each point (" + methods.cite(Work::kBaddeley2000) + ").";
  return fmt::format("{} globally ({}), by a Gaussian kernel estimate of the intensity with {}.", subject,
                     methods.cite(Work::kShaw2021),
                     plan.bandwidth ? "the bandwidth " + rounded(*plan.bandwidth) : "Scott's bandwidth");
}

std::string describe_joint(const JointPlan& joint, Joint kind) {
  return fmt::format("The marks were taken together, {}{}{}.", words_for(kind),
                     joint.at.empty() ? "" : " apart from the weights of the trapezoid rule",
                     joint.pseudocount > 0 ? fmt::format(" with a pseudocount of {}", joint.pseudocount) : "");
}

}  // namespace

void describe_version(const Result& result, Paragraph& methods) {
  methods.add(fmt::format("The analysis used marklab {}.", result.version));
}

void describe_estimation(const Result& result, const SpaceKind& space, const std::string& source, Paragraph& methods) {
  const Plan& plan = result.plan;
  // All functions that are normalised have the same normalisation.
  std::optional<NormalisationPlan> normalisation;
  bool uses_intensity = plan.has_marks();
  for (const FunctionPlan& function : plan.functions) {
    if (function.normalisation) normalisation = function.normalisation;
    uses_intensity = uses_intensity || is_nearest(function.function);
  }

  describe_version(result, methods);
  if (!plan.intensity) {
    methods.add(plan.null.surface
                    ? "The curves are homogeneous, and the simulated patterns allow for the uneven density."
                    : "The curves are homogeneous: they make no allowance for uneven density.");
  } else if (uses_intensity || (normalisation && normalisation->kind == Normalisation::kLocal)) {
    if (plan.has_marks() || (normalisation && normalisation->kind == Normalisation::kLocal))
      methods.add(describe_weights(plan, methods));
    methods.add(describe_intensity(*plan.intensity, result, methods));
  }
  methods.add(fmt::format("Curves were estimated {} at {} distances from 0 to {}.", source, result.r.size(),
                          rounded(result.r.back())));
  if (!space.has_straight_distances())
    methods.add(fmt::format("Distances are shortest paths along the {}.", space.name));
  std::vector<std::string> normalised;
  for (std::size_t k = 0; k < plan.functions.size(); ++k) {
    const FunctionPlan& function = plan.functions[k];
    if (function.function == Function::kMarkCorrelation && !plan.has_marks()) continue;
    methods.add(is_nearest(function.function) && !plan.has_marks()
                    ? describe_nearest_function(function, plan, space, methods)
                    : describe_function(function, result.estimates[k].smoothing_bandwidth, plan.has_marks(), methods));
    if (function.normalisation) normalised.emplace_back(words_for(function.function));
  }
  if (normalisation) methods.add(describe_normalisation(*normalisation, normalised, methods));
  if (const auto kind = plan.joint.kind) methods.add(describe_joint(plan.joint, *kind));
}

std::string name_envelope(const EnvelopePlan& plan, Paragraph& methods) {
  const EnvelopeWords& type = entry_named(envelope_words(), plan.type);
  return fmt::format("a {} global {} envelope ({})", words_for(plan.alternative), type.words,
                     methods.cite(type.source));
}

void describe_tested_distances(const EnvelopePlan& plan, Paragraph& methods) {
  if (plan.r_min > 0) methods.add(fmt::format("Distances below {} did not count in the test.", plan.r_min));
}

}  // namespace marklab
