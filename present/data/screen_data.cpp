#include "present/data/screen_data.hpp"

#include "core/choices.hpp"
#include "present/data/result_json.hpp"
#include "present/ranking.hpp"
#include "present/words/screen.hpp"

namespace marklab {

TextTable screen_rows(const PatternResult& result) {
  TextTable table{{{"rank", true}, {"mark"}, {"statistic"}, {"weighting"}}};
  for (const char* name : {"effect", "effect_at", "from", "to", "p_value", "p_adjusted", "p_fdr", "permutations"})
    table.columns.push_back({name, true});
  table.columns.push_back({"reason"});
  const auto& r = result.analysis.r;
  std::size_t rank = 0;
  for (const auto tests : rank_marks(result)) {
    ++rank;
    for (const MarkTest& test : tests) {
      auto& row = table.rows.emplace_back(
          std::vector{std::to_string(rank), result.mark_name(test), test.statistic.name, name_of(test.weighting)});
      const Departure run = effect_distances(test);
      for (const double value : {test.effect.size, r[test.effect.at], r[run.first], r[run.last], test.envelope.p_value,
                                 test.p_holm, test.p_fdr, static_cast<double>(test.permutations)})
        row.push_back(test.failure.empty() ? exact_number(value) : "");
      row.push_back(test.failure);
    }
  }
  return table;
}

std::string screen_json(const PatternResult& result) {
  Json json = findings_json(result, screen_findings(result));
  std::size_t rank = 0;
  for (const auto tests : rank_marks(result)) {
    ++rank;
    for (const MarkTest& test : tests) {
      Json& entry = json[test.failure.empty() ? "tests" : "untested"].emplace_back(test_json(result, test));
      if (!test.failure.empty()) continue;
      entry.update({{"rank", rank},
                    {"effect", test.effect.size},
                    {"effect_at", result.analysis.r[test.effect.at]},
                    {"permutations", test.permutations}});
    }
  }
  return to_text(json);
}

}  // namespace marklab
