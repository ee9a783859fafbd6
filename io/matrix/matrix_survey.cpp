#include "io/matrix/matrix_survey.hpp"

#include <numeric>
#include <optional>

namespace marklab {

MatrixSurvey survey_matrix(const JoinedMarks& joined, const std::vector<std::size_t>& rows) {
  std::vector<char> is_used(joined.point_count());
  for (const std::size_t row : rows) is_used[joined.point_of(row)] = 1;
  std::vector<std::size_t> marks(joined.names().size());
  std::iota(marks.begin(), marks.end(), 0);
  MatrixSurvey survey{std::vector<MarkSurvey>(marks.size()), std::vector<double>(is_used.size())};
  std::optional<MatrixEntry> infinite;
  joined.scan(marks, [&](std::span<const MatrixEntry> entries) {
    for (const auto& [point, mark, value] : entries) {
      if (is_used[point] == 0) continue;
      if (std::isinf(value) && !infinite) infinite = {point, mark, value};
      survey.marks[mark].add(point, value);
      if (!std::isnan(value)) survey.totals[point] += value;
    }
  });
  if (infinite) joined.refuse_infinite(infinite->mark, infinite->point);
  return survey;
}

}  // namespace marklab
