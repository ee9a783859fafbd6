#include "present/words/methods.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/space/network/network.hpp"
#include "core/space/plane/window.hpp"
#include "present/words/estimation.hpp"
#include "present/words/null_model_words.hpp"

namespace marklab {
namespace {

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

std::string describe_data(const Dataset& data) {
  return fmt::format(
      "{}{}: {} ({}, {}) {}.", data.source, data.subset.empty() ? "" : ", " + data.subset,
      counted(data.pattern.points.size(), "point"), data.x_name,
      data.y_name + (data.pattern.space->kind().axes == 3 ? ", " + data.z_name : ""),
      describe_space(data) + (data.projection.empty() ? "" : ", in metres, projected to " + data.projection));
}

std::vector<std::string> describe_settings(const PatternResult& result) {
  const Settings& settings = result.settings();
  const Analysis& analysis = result.analysis;
  const Pattern& pattern = result.data.pattern;
  auto sentences =
      describe_estimation({settings, pattern.space->kind(), result.functions, analysis.r, !pattern.marks.empty(),
                           analysis.intensity.bandwidth.value, "from " + counted(analysis.pairs, "pair")});
  if (analysis.undefined_distances > 0 && settings.function != Function::kK) {
    sentences.push_back(fmt::format("At {} no pair is near, so the curves are undefined there and left out.",
                                    counted(analysis.undefined_distances, "distance")));
  }
  if (settings.permutations == 0) return sentences;
  for (std::string& each : describe_tested_distances(settings.envelope)) sentences.push_back(std::move(each));
  for (std::string& fit : describe_fits(result)) sentences.push_back(std::move(fit));
  sentences.push_back(fmt::format(
      "Each curve was tested against {} by {} of {} permutations ({}).", null_name(settings),
      describe_envelope(settings.envelope), settings.permutations,
      result.replicate > 0 ? fmt::format("those of replicate {}, which has its own random stream", result.replicate)
                           : fmt::format("seed {}", result.seed)));
  if (settings.local)
    sentences.emplace_back(
        "Each point has a curve from its own pairs, which was tested with its mark in place and the others shuffled. "
        "The p-values were adjusted over the points for the false discovery rate (Benjamini and Hochberg 1995).");
  std::vector<std::string> stages;
  for (const ScreenStage& stage : screen_stages(settings))
    stages.push_back(fmt::format("{} after {}", stage.cut_off, stage.permutations));
  stages.pop_back();
  if (!stages.empty())
    sentences.push_back(fmt::format("A test ended early if its p-value was above {} permutations.", join(stages)));
  return sentences;
}

}  // namespace marklab
