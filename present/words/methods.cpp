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
  const Plan& plan = result.plan;
  auto sentences =
      describe_estimation(result, result.data.pattern.space->kind(), "from " + counted(result.pairs, "pair"));
  const std::size_t undefined = result.main_estimate().undefined_distances;
  if (undefined > 0 && plan.functions[plan.main_function()].function != Function::kK) {
    sentences.push_back(fmt::format("At {} no pair is near, so the curves are undefined there and left out.",
                                    counted(undefined, "distance")));
  }
  if (plan.test.permutations == 0) return sentences;
  for (std::string& each : describe_tested_distances(plan.test.envelope)) sentences.push_back(std::move(each));
  for (std::string& fit : describe_fits(result)) sentences.push_back(std::move(fit));
  sentences.push_back(
      fmt::format("Each curve was tested against {} by {} of {} permutations ({}).", null_name(plan),
                  describe_envelope(plan.test.envelope), plan.test.permutations,
                  result.seed.replicate > 0
                      ? fmt::format("those of replicate {}, which has its own random stream", result.seed.replicate)
                      : fmt::format("seed {}", result.seed.value)));
  if (plan.purpose == Purpose::kLocalTest)
    sentences.emplace_back(
        "Each point has a curve from its own pairs, which was tested with its mark in place and the others shuffled. "
        "The p-values were adjusted over the points for the false discovery rate (Benjamini and Hochberg 1995).");
  std::vector<std::string> stages;
  for (const ScreenStage& stage : plan.test.stages)
    stages.push_back(fmt::format("{} after {}", stage.cut_off, stage.permutations));
  stages.pop_back();
  if (!stages.empty())
    sentences.push_back(fmt::format("A test ended early if its p-value was above {} permutations.", join(stages)));
  return sentences;
}

}  // namespace marklab
