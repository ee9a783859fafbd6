#include "present/words/pair_matrix.hpp"

#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/words/findings.hpp"

namespace marklab {
namespace {

std::string matrix_cell(const MarkTest& test, double alpha) {
  if (!test.failure.empty()) return "not tested";
  const auto& runs = test.envelope.departures;
  if (test.p_holm > alpha || runs.empty()) return format_p(test.p_holm);
  return (runs[0].above ? "above, " : "below, ") + format_p(test.p_holm);
}

}  // namespace

std::vector<TextTable> pair_matrices(const PatternResult& result) {
  const auto& marks = result.data.pattern.marks;
  if (marks.size() < 2 || marks[0].against.empty()) return {};
  std::vector<std::string> firsts;
  std::vector<std::string> seconds;
  std::vector<std::string> titles;
  for (const Marks& pair : marks) {
    place_in(firsts, pair.name);
    place_in(seconds, pair.against[0].name);
  }
  std::stable_sort(seconds.begin(), seconds.end(), [&](const std::string& a, const std::string& b) {
    return std::find(firsts.begin(), firsts.end(), a) < std::find(firsts.begin(), firsts.end(), b);
  });
  std::vector<TextTable> tables;
  for (const MarkTest& test : result.tests) {
    const std::size_t place = place_in(titles, name_of(test.weighting) + " " + test.statistic.name);
    if (place == tables.size()) {
      TextTable& table = tables.emplace_back(TextTable{{{titles.back()}}});
      for (const std::string& name : seconds) table.columns.push_back({name, true});
      for (const std::string& name : firsts) table.rows.emplace_back(table.columns.size()).front() = name;
    }
    const Marks& pair = marks[test.mark];
    tables[place].rows[place_in(firsts, pair.name)][1 + place_in(seconds, pair.against[0].name)] =
        matrix_cell(test, result.plan.test.envelope.alpha);
  }
  tables.back().notes = {
      "Each cell tests the row's mark against the column's mark at nearby points. Its p-value is adjusted for the "
      "number of pairs of marks by Holm's method. If the test rejects, the cell also gives the side on which the curve "
      "first leaves its envelope."};
  return tables;
}

}  // namespace marklab
