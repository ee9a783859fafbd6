#include "present/words/local.hpp"

#include <fmt/format.h>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "inference/local/discoveries.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/smallest_p.hpp"
#include "present/words/statistic_words.hpp"
#include "present/words/weightings.hpp"

namespace marklab {
namespace {

/// Whether a point that stands out has the smallest possible p-value. A warning tells of such points that do not.
bool has_discovery_at_smallest_p(const PatternResult& result) {
  return std::any_of(result.tests.begin(), result.tests.end(), [&](const MarkTest& test) {
    return std::any_of(test.points.begin(), test.points.end(), [&](const PointTest& point) {
      return stands_out(result, point) && is_smallest_p(point.envelope.p_value, result.plan.test.permutations);
    });
  });
}

}  // namespace

std::string advice_on_local_permutations(const Result& result) {
  const TestPlan& plan = result.plan.test;
  std::size_t most_tested = 0;
  for (const MarkTest& test : result.tests) most_tested = std::max(most_tested, count_tested_points(test));
  const double needed = permutations_for_one_discovery(static_cast<double>(most_tested), plan.envelope.alpha);
  if (needed <= static_cast<double>(plan.permutations)) return "";
  return fmt::format(
      "With {} permutations, a point can stand out only if others do too. To detect a single point, use {}.",
      plan.permutations, spelt("permutations", fmt::format("{:.0f}", needed)));
}

TextTable local_table(const PatternResult& result) {
  // The last column names only the clearest points, so that a row fits a terminal.
  constexpr std::size_t kMostPointsNamed = 3;
  TextTable table{{{"Mark"},
                   {"Statistic"},
                   {"Weighting"},
                   {"Tested", true},
                   {"Stand out", true},
                   {"Above", true},
                   {"Below", true},
                   {"Clearest"}}};
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const MarkTest& test = result.tests[k];
    const auto& points = result.tests[k].points;
    const auto found = discoveries(result, result.tests[k]);
    const auto on_side = [&](const char* side) {
      return std::to_string(std::count_if(found.begin(), found.end(),
                                          [&](std::size_t point) { return side_of(points[point].envelope) == side; }));
    };
    std::vector<std::string> plainest;
    for (std::size_t place = 0; place < found.size() && place < kMostPointsNamed; ++place)
      plainest.push_back(std::to_string(found[place] + 1));
    table.rows.push_back(
        {result.mark_name(test), test.statistic.name, name_of(test.weighting),
         std::to_string(count_tested_points(test)), std::to_string(found.size()), on_side("above"), on_side("below"),
         test.failure.empty() ? (found.empty() ? "" : (plainest.size() > 1 ? "points " : "point ") + join(plainest))
                              : "not tested: " + test.failure});
  }
  return table;
}

std::vector<std::string> local_findings(const PatternResult& result) {
  const Plan& plan = result.plan;
  const auto& tests = result.tests;
  std::vector sentences{
      fmt::format("Each point has its own curve, from its pairs with its neighbours. A point stands out if that curve "
                  "departs from {}, at a false discovery rate of {} over the points of each test.",
                  null_name(plan), plan.test.envelope.alpha)};
  for (const MarkTest& test : tests) {
    if (!test.envelope.rejected) continue;
    place_in(sentences, fmt::format("For {}, a point counts as above if its pairs with its neighbours {} than expected "
                                    "by chance, and as below if they {}.",
                                    test.statistic.name, meaning(result, test, true), meaning(result, test, false)));
  }
  if (has_discovery_at_smallest_p(result)) {
    sentences.push_back(fmt::format("Before the adjustment, the lowest p-value is {}, which is {}",
                                    format_p(1 / static_cast<double>(plan.test.permutations + 1)),
                                    smallest_possible_with(plan.test.permutations, "permutations")));
  }
  for (std::string& sentence : weighting_findings({&result, 1})) sentences.push_back(std::move(sentence));
  if (std::any_of(tests.begin(), tests.end(), [](const MarkTest& test) { return test.envelope.rejected; })) {
    sentences.push_back(
        "A point stands out when its neighbours' marks differ from those of all the other points. So a trend or a "
        "broad patch can make all its points stand out, and even points far away. To compare only within known zones, "
        "use " +
        spelt("null_model", "within:COLUMN") + ".");
  } else if (plan.functions[0].smoothing != Smoothing::kCumulative) {
    sentences.push_back(
        "A point has few neighbours at any one distance, so this test is weak. To pool all its neighbours up to each "
        "distance, use " +
        spelt("smoothing", "cumulative") + ".");
  }
  const bool is_in_warning = std::any_of(result.doubts.begin(), result.doubts.end(), [](const Doubt& each) {
    return std::holds_alternative<doubt::TooFewForDiscoveries>(each);
  });
  if (std::string advice = advice_on_local_permutations(result); !advice.empty() && !is_in_warning)
    sentences.push_back(std::move(advice));
  return sentences;
}

std::string local_text(const PatternResult& result) {
  const auto found = local_findings(result);
  return wrap(describe_data(result.data)) + '\n' + to_plain(local_table(result)) + '\n' +
         wrap(found[0] + " To list the points, use " + spelt("format", "csv") + ".") +
         as_list(std::span(found).subspan(1)) + '\n' + wrap("Settings: " + describe_methods(result).text());
}

}  // namespace marklab
