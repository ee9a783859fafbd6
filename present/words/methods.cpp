#include "present/words/methods.hpp"

#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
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
    // A move within this many of the network's tolerances is put down to rounding, and is not mentioned.
    constexpr double kNegligibleTolerances = 100;
    const std::string moves = data.longest_move <= kNegligibleTolerances * network->graph().tolerance()
                                  ? ""
                                  : fmt::format(", onto which they were moved by {} on average and {} at most",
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

std::string describe_place(const Dataset& data) {
  return describe_space(data) + (data.projection.empty() ? "" : ", in metres, projected to " + data.projection);
}

void describe_pattern(const Dataset& data, Paragraph& methods) {
  methods.add(
      fmt::format("The pattern had {} {}.", counted(data.pattern.points.size(), "point"), describe_place(data)));
  if (data.has_fitted_space)
    methods.add(fmt::format("That {} was fitted to the points.", data.pattern.space->kind().name));
}

/// Statistics that were computed for the same marks share a sentence.
void describe_statistics(const PatternResult& result, Paragraph& methods) {
  // With more marks than this, the paragraph would become a list, so it only counts them.
  constexpr std::size_t kMostListed = 5;
  std::map<std::string, std::set<std::string>> marks_of_statistic;
  for (const MarkTest& test : result.tests) {
    if (test.failure.empty() && !test.is_of_points_alone())
      marks_of_statistic[quote(test.statistic.name)].insert(quote(result.mark_name(test)));
  }
  std::map<std::set<std::string>, std::vector<std::string>> statistics_of_marks;
  for (const auto& [statistic, marks] : marks_of_statistic) statistics_of_marks[marks].push_back(statistic);
  for (const auto& [marks, statistics] : statistics_of_marks) {
    const std::vector<std::string> names(marks.begin(), marks.end());
    const bool has_several = statistics.size() > 1;
    methods.add(fmt::format("The statistic{} {} {} computed for {}.", has_several ? "s" : "",
                            list_with("and", statistics), has_several ? "were" : "was",
                            names.size() <= kMostListed ? list_with("and", names) : counted(names.size(), "mark")));
  }
}

void describe_test(const PatternResult& result, Paragraph& methods) {
  const Plan& plan = result.plan;
  describe_tested_distances(plan.test.envelope, methods);
  describe_fits(result, methods);
  const char* draws = words_for(*plan.null.model).draws;
  const Seed& seed = result.seed;
  methods.add(fmt::format(
      "{} tested against {} by {}, with {} {} ({}).", plan.is_combined() ? "The joined curve was" : "Each curve was",
      null_name(plan), name_envelope(plan.test.envelope, methods), plan.test.permutations, draws,
      seed.replicate > 0 ? fmt::format("those of replicate {}, which has its own random stream", seed.replicate)
                         : fmt::format("seed {}", seed.value)));
  if (plan.purpose == Purpose::kLocalTest) {
    methods.add(
        "Each point had a curve from its own pairs. That curve was tested by keeping the point's mark in place and "
        "shuffling the other marks.");
    methods.add(fmt::format("The p-values were adjusted over the points for the false discovery rate ({}).",
                            methods.cite(Work::kBenjamini1995)));
  }
  std::vector<std::string> early_stages;
  for (const ScreenStage& stage : std::span(plan.test.stages).first(plan.test.stages.size() - 1))
    early_stages.push_back(fmt::format("{} after {}", stage.cut_off, stage.permutations));
  if (!early_stages.empty())
    methods.add(fmt::format("A test ended early if its p-value was above {} {}.", join(early_stages), draws));
}

}  // namespace

std::string describe_source(const std::string& source, const KnownExport* known) {
  return known != nullptr ? fmt::format("{}, read as {}", source, known->contents) : source;
}

std::string describe_data(const Dataset& data) {
  return fmt::format("{}{}: {} ({}, {}) {}.", describe_source(data.source, data.known_export),
                     data.subset.empty() ? "" : ", " + data.subset, counted(data.pattern.points.size(), "point"),
                     data.x_name, data.y_name + (data.pattern.space->kind().axes == 3 ? ", " + data.z_name : ""),
                     describe_place(data));
}

Paragraph describe_methods(const PatternResult& result) {
  const Plan& plan = result.plan;
  Paragraph methods;
  describe_version(result, methods);
  describe_pattern(result.data, methods);
  describe_statistics(result, methods);
  describe_estimation(result, result.data.pattern.space->kind(),
                      "from " + (plan.has_only_nearest_functions() ? counted(result.data.pattern.points.size(), "point")
                                                                   : counted(result.pairs, "pair")),
                      methods);
  const std::size_t undefined = result.main_estimate().undefined_distances;
  if (undefined > 0 && !is_cumulative(plan.functions[plan.main_function()].function))
    methods.add(fmt::format(
        "No pair of points lay near {}, so the curves were undefined there and those distances were left out.",
        fmt::format("{} of the distances", undefined)));
  const auto has_gaps = [](const MarkTest& test) {
    const auto& central = test.envelope.central;
    return is_nearest(test.function) && test.is_of_points_alone() && !central.empty() && std::isnan(central.back());
  };
  if (std::any_of(result.tests.begin(), result.tests.end(), has_gaps))
    methods.add(
        "The test left out the distances at which some pattern's curve was undefined, as J is wherever F is near 1.");
  if (plan.is_tested()) describe_test(result, methods);
  return methods;
}

}  // namespace marklab
