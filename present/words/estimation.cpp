#include "present/words/estimation.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

std::string describe_weights(const Estimation& estimation) {
  return fmt::format(
      "Inhomogeneous curves weigh each pair of points by the inverse of the product of their intensities{}{}.",
      estimation.has_marks ? " (Moradi and Eckardt 2025)" : "",
      estimation.settings.weightings.size() > 1 ? ", and homogeneous curves do not" : "");
}

std::string describe_bandwidth(const Estimation& estimation) {
  const IntensitySettings& settings = estimation.settings.intensity;
  const BandwidthRule rule = settings.rule.value_or(BandwidthRule::kGiven);
  if (rule == BandwidthRule::kGiven) return "was given as " + rounded(settings.bandwidth);
  if (std::isnan(estimation.intensity_bandwidth))
    return fmt::format("was chosen for each pattern by {}", choice_of(rule).words);
  return fmt::format("was {}, by {}", rounded(estimation.intensity_bandwidth), choice_of(rule).words);
}

std::string describe_intensity(const Estimation& estimation) {
  const IntensitySettings& settings = estimation.settings.intensity;
  if (settings.method == IntensityMethod::kKnown) return "The intensity was known.";
  if (settings.method == IntensityMethod::kColumn)
    return "The intensity was taken from " + quote(settings.column) + ".";
  if (settings.method == IntensityMethod::kVoronoi) {
    if (settings.voronoi_retention == 1) return "The intensity was estimated from the areas of the Voronoi cells.";
    return fmt::format(
        "The intensity was estimated by resample-smoothed Voronoi cells (Moradi et al. 2019), with a retention of {} "
        "and {}.",
        settings.voronoi_retention, counted(settings.voronoi_repeats, "repeat"));
  }
  return fmt::format("The intensity was estimated with a Gaussian kernel and {} edge correction{}. Its bandwidth {}.",
                     choice_of(settings.edge).words, settings.leave_one_out ? ", leaving each point out" : "",
                     describe_bandwidth(estimation));
}

std::string describe_function(const EstimatedFunction& each, bool has_marks) {
  const bool is_weighted = has_marks && each.function != Function::kMarkCorrelation;
  return fmt::format("The {}{} used {} edge correction{} and {}.", is_weighted ? "mark-weighted " : "",
                     choice_of(each.function).words, choice_of(each.correction).words,
                     each.correction == Correction::kAng ? " (Ang, Baddeley and Nair 2012)" : "",
                     each.smoothing == Smoothing::kCumulative
                         ? "cumulative sums"
                         : fmt::format("{} kernel of standard deviation {}", choice_of(each.smoothing).words,
                                       rounded(each.smoothing_bandwidth)));
}

std::string describe_normalisation(const Settings& settings, const std::vector<std::string>& functions) {
  const std::string subject = fmt::format("The inhomogeneous {} {} normalised", join(functions, " and "),
                                          functions.size() > 1 ? "were" : "was");
  if (settings.normalisation == Normalisation::kLocal)
    return subject + " locally, by the intensity at each point (Baddeley, Møller and Waagepetersen 2000).";
  return fmt::format(
      "{} globally (Shaw, Møller and Waagepetersen 2021), by a Gaussian kernel estimate of the intensity with {}.",
      subject,
      settings.intensity.rule == BandwidthRule::kGiven ? "the bandwidth " + rounded(settings.intensity.bandwidth)
                                                       : "Scott's bandwidth");
}

std::string describe_joint(const JointSettings& joint, Joint kind) {
  return fmt::format("The marks were taken together, {}{}{}.", choice_of(kind).words,
                     joint.at.empty() ? "" : " but for the trapezoid rule's weights",
                     joint.pseudocount > 0 ? fmt::format(" with a pseudocount of {}", joint.pseudocount) : "");
}

}  // namespace

std::vector<std::string> describe_estimation(const Estimation& estimation) {
  const Settings& settings = estimation.settings;
  std::vector<std::string> sentences;
  if (!weighs_by_intensity(settings)) {
    sentences.emplace_back("The curves are homogeneous: they make no allowance for uneven density.");
  } else if (estimation.has_marks || settings.normalisation == Normalisation::kLocal) {
    sentences = {describe_weights(estimation), describe_intensity(estimation)};
  }
  sentences.push_back(fmt::format("Curves were estimated {} at {} distances from 0 to {}.", estimation.source,
                                  estimation.r.size(), rounded(estimation.r.back())));
  if (!estimation.space.has_straight_distances())
    sentences.push_back(fmt::format("Distances are shortest paths along the {}.", estimation.space.name));
  std::vector<std::string> normalised;
  for (const EstimatedFunction& each : estimation.functions) {
    sentences.push_back(describe_function(each, estimation.has_marks));
    if (each.function != Function::kMarkCorrelation && weighs_by_intensity(settings))
      normalised.emplace_back(choice_of(each.function).words);
  }
  if (!normalised.empty()) sentences.push_back(describe_normalisation(settings, normalised));
  if (const auto kind = settings.joint.kind) sentences.push_back(describe_joint(settings.joint, *kind));
  return sentences;
}

std::string describe_envelope(const EnvelopeSettings& settings) {
  const EnvelopeType& type = entry_named(envelope_types(), settings.type);
  return fmt::format("a {} global {} envelope ({})", choice_of(settings.alternative).words, type.words, type.citation);
}

std::vector<std::string> describe_tested_distances(const EnvelopeSettings& settings) {
  if (settings.r_min == 0) return {};
  return {fmt::format("Distances below {} did not count in the test.", settings.r_min)};
}

}  // namespace marklab
