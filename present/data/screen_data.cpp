#include "present/data/screen_data.hpp"

#include <nlohmann/json.hpp>

#include "core/choices.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/ranking.hpp"
#include "present/words/screen.hpp"

namespace marklab {

DataTable screen_rows(const PatternResult& result) {
  const auto& r = result.r;
  DataTable table;
  double rank = 0;
  for (const auto tests : rank_marks(result)) {
    ++rank;
    for (const MarkTest& test : tests) {
      const Departure run = effect_distances(test);
      Fields numbers{{"effect", test.effect.size},
                     {"effect_at", r[test.effect.at]},
                     {"from", r[run.first]},
                     {"to", r[run.last]},
                     {"p_value", test.envelope.p_value},
                     {"p_adjusted", test.p_holm},
                     {"p_fdr", test.p_fdr},
                     {"permutations", static_cast<double>(test.permutations_run)}};
      for (Field& field : numbers) {
        if (!test.failure.empty()) field.value = kNaN;
      }
      table.add_row(Fields{{"rank", rank}} + test_labels(result.mark_name(test), test) + numbers +
                    Fields{{"reason", test.failure}});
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
                    {"effect_at", result.r[test.effect.at]},
                    {"permutations", test.permutations_run}});
    }
  }
  return to_text(json);
}

}  // namespace marklab
