#include "present/words/local.hpp"

#include <fmt/format.h>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "inference/local/discoveries.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {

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
                   {"Most plainly"}}};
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
         test.failure.empty() ? (found.empty() ? "" : "point " + join(plainest)) : "not tested: " + test.failure});
  }
  return table;
}

std::vector<std::string> local_findings(const PatternResult& result) {
  const Plan& plan = result.plan;
  const auto& tests = result.tests;
  std::vector sentences{
      fmt::format("A point stands out if its own curve departs from {}, at a false discovery rate of {} over the "
                  "points of each test.",
                  null_name(plan), plan.test.envelope.alpha)};
  for (const MarkTest& test : tests) {
    if (!test.envelope.rejected) continue;
    place_in(sentences, fmt::format("For {}, above means that a point's pairs with its neighbours {} than by chance, "
                                    "and below that they {}.",
                                    test.statistic.name, meaning(result, test, true), meaning(result, test, false)));
  }
  if (std::any_of(tests.begin(), tests.end(), [](const MarkTest& test) { return test.envelope.rejected; })) {
    sentences.push_back(
        "A point that stands out has neighbours that differ from the pooled marks. A trend or a broad patch does that "
        "to all its points, and can do it to points far away. To look within known zones, use " +
        spelt("null_model", "within:COLUMN") + ".");
  }
  if (plan.functions[0].smoothing != Smoothing::kCumulative && sentences.size() == 1)
    sentences.push_back("A point has few neighbours at any one distance; " + spelt("smoothing", "cumulative") +
                        " pools them.");
  const double needed =
      permutations_for_one_discovery(static_cast<double>(result.data.pattern.points.size()), plan.test.envelope.alpha);
  if (needed > static_cast<double>(plan.test.permutations))
    sentences.push_back(
        fmt::format("With {} permutations a point can stand out only among others; a lone one takes {:.0f}.",
                    plan.test.permutations, needed));
  return sentences;
}

std::string local_text(const PatternResult& result) {
  return wrap(describe_data(result.data)) + '\n' + to_plain(local_table(result)) + '\n' +
         wrap(join(local_findings(result), " ") + " " + spelt("format", "csv") + " lists the points.") + '\n' +
         wrap("Settings: " + describe_methods(result).text());
}

}  // namespace marklab
