#include "present/words/screen.hpp"

#include <algorithm>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/ranking.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/overview.hpp"
#include "present/words/smallest_p.hpp"
#include "present/words/weightings.hpp"

namespace marklab {
namespace {

/// A mark at the least p-value that its permutations allow might have been a discovery with more.
bool is_held_back(const PatternResult& result) {
  const Plan& plan = result.plan;
  return std::any_of(result.tests.begin(), result.tests.end(), [&](const MarkTest& test) {
    return test.failure.empty() && test.p_fdr > plan.test.envelope.alpha &&
           is_smallest_p(test.envelope.p_value, plan.test.permutations);
  });
}

}  // namespace

TextTable screen_table(const PatternResult& result) {
  const auto names = test_names({&result, 1});
  const auto& r = result.r;
  TextTable table{{{"Rank", true}, {"Mark"}, {"Effect", true}, {"Distances"}, {"p", true}, {"FDR p", true}}};
  const std::size_t first_other = table.columns.size();
  for (std::size_t k = 1; k < names.size(); ++k) table.columns.push_back({short_name(names[k]), true});
  for (const auto tests : rank_marks(result)) {
    const MarkTest& first = tests[0];
    std::vector<std::string> row{std::to_string(table.rows.size() + 1), result.mark_name(first), "", "not tested"};
    if (first.failure.empty()) {
      const Departure run = effect_distances(first);
      row[2] = (first.effect.size > 0 ? "+" : "") + rounded(first.effect.size, 3);
      const auto [from, to] =
          distances_of(result, first).of_pairs(run).value_or(DistanceRange{r[run.first], r[run.last]});
      row[3] = rounded(from, 3) + (to > from ? " to " + rounded(to, 3) : "");
      row.insert(row.end(), {format_p(first.envelope.p_value), format_p(first.p_fdr)});
    }
    row.resize(table.columns.size());
    for (const MarkTest& test : tests) {
      const std::size_t place =
          std::find(names.begin(), names.end(), TestName{test.statistic.name, test.weighting}) - names.begin();
      if (place > 0 && test.failure.empty()) row[first_other + place - 1] = format_p(test.p_fdr);
    }
    table.rows.push_back(std::move(row));
  }
  table.notes.push_back(fmt::format(
      "The marks are ranked by their first test, the {} {}. The effect is the curve minus the mean of the null curves, "
      "at the distance where the curve is most extreme. FDR p is the p-value adjusted for the false discovery rate.{}",
      name_of(names[0].second), names[0].first,
      names.size() > 1 ? " The last columns give the FDR p of the other tests. The false discovery rate holds for each "
                         "test by itself, and not if you pick each mark's best test."
                       : ""));
  return table;
}

std::vector<std::string> screen_findings(const PatternResult& result) {
  const Plan& plan = result.plan;
  std::vector sentences{fmt::format("Marks that depart from {} at a false discovery rate of {}: {}.", null_name(plan),
                                    plan.test.envelope.alpha, count_rejections({&result, 1}, &MarkTest::p_fdr))};
  for (std::string& sentence : smallest_p_findings(result)) sentences.push_back(std::move(sentence));
  if (is_held_back(result)) {
    sentences.push_back(fmt::format(
        "Some marks have that p-value and are still not found. To detect a single mark among these, use {}.",
        spelt("permutations", fmt::format("{:.0f}", std::ceil(static_cast<double>(result.data.pattern.marks.size()) /
                                                              plan.test.envelope.alpha)))));
  }
  for (std::string& sentence : weighting_findings({&result, 1})) sentences.push_back(std::move(sentence));
  const auto& tests = result.tests;
  if (!result.trend_signs.empty()) {
    sentences.push_back(
        fmt::format("A trend or broad patches were found in {}, and that alone makes this test reject. To test for "
                    "interaction beyond a trend, use {}.",
                    counted(result.trend_signs.size(), "mark"), spelt("null_model", "trend")));
  } else if (std::any_of(tests.begin(), tests.end(),
                         [&](const MarkTest& test) { return test.p_fdr <= plan.test.envelope.alpha; })) {
    for (std::string& rival : rival_explanations(result)) sentences.push_back(std::move(rival));
  }
  return sentences;
}

std::string screen_text(const PatternResult& result) {
  return wrap(describe_data(result.data)) + '\n' + to_plain(screen_table(result)) +
         wrap(join(screen_findings(result), " ")) + '\n' + wrap("Settings: " + describe_methods(result).text());
}

}  // namespace marklab
