#include "io/wording/methods.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/space/network/network.hpp"
#include "core/space/plane/window.hpp"
#include "io/wording/nulls.hpp"

namespace marklab {
namespace {

std::string describe_intensity(const Analysis& analysis) {
  const IntensitySettings& settings = analysis.settings.intensity;
  if (settings.method == IntensityMethod::kKnown) return "The intensity was known.";
  if (settings.method == IntensityMethod::kColumn)
    return "The intensity was taken from " + quote(settings.column) + ".";
  if (settings.method == IntensityMethod::kVoronoi) {
    return fmt::format("The intensity was estimated by resample-smoothed Voronoi cells (retention {}, {} repeats).",
                       settings.voronoi_retention, settings.voronoi_repeats);
  }
  return fmt::format(
      "The intensity was estimated with a Gaussian kernel of bandwidth {} ({}) and {} edge correction{}.",
      rounded(analysis.intensity.bandwidth.value), choice_of(*settings.rule).words, choice_of(settings.edge).words,
      settings.leave_one_out ? ", leaving each point out" : "");
}

std::string describe_space(const Dataset& data) {
  const Space& space = *data.pattern.space;
  if (const auto* network = dynamic_cast<const Network*>(&space)) {
    const std::string moves = data.longest_move <= 100 * network->graph().tolerance()
                                  ? ""
                                  : fmt::format(", to which they moved by {} on average and {} at most",
                                                rounded(data.mean_move, 3), rounded(data.longest_move, 3));
    return fmt::format("on a network of length {} in {}{}", rounded(space.size()),
                       counted(network->graph().edges().size(), "segment"), moves);
  }
  const Box& box = space.box();
  if (box.depth() > 0)
    return fmt::format("in a box of {} by {} by {}", rounded(box.width()), rounded(box.height()), rounded(box.depth()));
  if (const auto* window = dynamic_cast<const Window*>(&space); window != nullptr && !window->is_rectangle())
    return "in a polygon of area " + rounded(space.size());
  return fmt::format("in a rectangle of {} by {}", rounded(box.width()), rounded(box.height()));
}

}  // namespace

std::string null_name(const Settings& settings) {
  const NullModel& model = null_model_of(settings);
  return model.needs_groups ? model.words + " " + quote(settings.within_column) : model.words;
}

std::string describe_data(const Dataset& data) {
  return fmt::format(
      "{}{}: {} ({}, {}) {}.", data.source, data.group.empty() ? "" : ", " + data.group,
      counted(data.pattern.points.size(), "point"), data.x_name,
      data.y_name + (data.pattern.space->kind().axes == 3 ? ", " + data.z_name : ""),
      describe_space(data) + (data.projection.empty() ? "" : ", in metres, projected to " + data.projection));
}

std::vector<std::string> describe_settings(const PatternResult& result) {
  const Settings& settings = result.settings();
  const Analysis& analysis = result.analysis;
  std::vector<std::string> sentences;
  if (!analysis.intensity.values.empty()) sentences.push_back(describe_intensity(analysis));
  sentences.push_back(
      fmt::format("Curves were estimated from {} at {} distances from 0 to {}, with {} edge correction and {}.",
                  counted(analysis.pairs, "pair"), analysis.r.size(), rounded(analysis.r.back()),
                  choice_of(*settings.pairs.correction).words,
                  settings.pairs.smoothing == Smoothing::kCumulative
                      ? "cumulative sums"
                      : fmt::format("{} kernel of standard deviation {}", choice_of(settings.pairs.smoothing).words,
                                    rounded(analysis.smoothing_bandwidth))));
  if (settings.function != Function::kMarkCorrelation)
    sentences.push_back(fmt::format("Each is a mark-weighted {}.", choice_of(settings.function).words));
  if (settings.normalisation == Normalisation::kGlobal && !analysis.intensity.values.empty() &&
      (settings.function != Function::kMarkCorrelation || analysis.of_k_functions || settings.permutations == 0))
    sentences.emplace_back(
        "Inhomogeneous pair correlation and K-functions were normalised globally (Shaw, Møller and Waagepetersen "
        "2021).");
  if (const auto kind = settings.joint.kind) {
    sentences.push_back(fmt::format(
        "The marks were taken together, {}{}{}.", choice_of(*kind).words,
        settings.joint.at.empty() ? "" : " but for the trapezoid rule's weights",
        settings.joint.pseudocount > 0 ? fmt::format(" with a pseudocount of {}", settings.joint.pseudocount) : ""));
  }
  if (const auto& other = analysis.of_k_functions) {
    sentences.push_back(fmt::format("The K-functions are cumulative sums with {} edge correction.",
                                    choice_of(*other->settings.pairs.correction).words));
    if (!other->intensity.values.empty() && describe_intensity(*other) != describe_intensity(analysis))
      sentences.push_back("For them: " + describe_intensity(*other));
  }
  if (analysis.undefined_distances > 0 && settings.function != Function::kK) {
    sentences.push_back(fmt::format("At {} no pair is near, so the curves are undefined there and left out.",
                                    counted(analysis.undefined_distances, "distance")));
  }
  if (settings.permutations == 0) return sentences;
  if (settings.envelope.r_min > 0)
    sentences.push_back(fmt::format("Distances below {} did not count in the test.", settings.envelope.r_min));
  for (std::string& fit : describe_fits(result)) sentences.push_back(std::move(fit));
  sentences.push_back(fmt::format(
      "Each curve was tested against {} by a {} global {} envelope of {} permutations ({}).", null_name(settings),
      choice_of(settings.envelope.alternative).words, entry_named(envelope_types(), settings.envelope.type).words,
      settings.permutations,
      result.replicate > 0 ? fmt::format("those of replicate {}, which has its own random stream", result.replicate)
                           : fmt::format("seed {}", result.seed)));
  std::vector<std::string> stages;
  for (const ScreenStage& stage : screen_stages(settings))
    stages.push_back(fmt::format("{} after {}", stage.cut_off, stage.permutations));
  stages.pop_back();
  if (!stages.empty())
    sentences.push_back(fmt::format("A test ended early if its p-value was above {} permutations.", join(stages)));
  return sentences;
}

}  // namespace marklab
