#include "io/matrix/joined_marks.hpp"

#include <algorithm>

#include "core/base/error.hpp"

namespace marklab {

JoinedMarks::JoinedMarks(MarkMatrix matrix, MarkMatrix::Axis points, std::vector<std::uint32_t> point_of_row)
    : matrix_(std::move(matrix)), points_(points), point_of_row_(std::move(point_of_row)) {
  MarkMatrix::Side& marks = matrix_.sides.at(1 - points);
  if (marks.size > kMostMatrixMarks) fail("{} has more than the limit of {} marks", source(), kMostMatrixMarks);
  marks.names.resize(marks.size);
  for (std::size_t k = 0; k < marks.size; ++k) {
    if (marks.names[k].empty()) marks.names[k] = std::to_string(k + 1);
  }
}

void JoinedMarks::refuse_infinite(std::size_t mark, std::size_t point) const {
  fail("{}: the mark {} is infinite at point {}. Correct it, or make it missing", source(), quote(names()[mark]),
       point + 1);
}

void JoinedMarks::read(std::vector<std::size_t> marks) const {
  std::sort(marks.begin(), marks.end());
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  std::erase_if(marks, [&](std::size_t mark) { return known_.contains(mark); });
  if (marks.empty()) return;
  auto found = matrix_.read(points_, marks);
  for (std::size_t k = 0; k < marks.size(); ++k) {
    const auto& values = found[k].values;
    const std::size_t point =
        std::find_if(values.begin(), values.end(), [](double value) { return std::isinf(value); }) - values.begin();
    if (point < values.size()) refuse_infinite(marks[k], point);
    known_[marks[k]] = std::move(found[k]);
  }
}

Marks JoinedMarks::at_rows(std::size_t mark, std::span<const std::size_t> rows) const {
  read({mark});
  const Marks& all = known_.at(mark);
  const std::vector<double> values = all.all_values();
  Marks marks{.categories = all.categories};
  marks.values.reserve(rows.size());
  for (const std::size_t row : rows) marks.values.push_back(has_row(row) ? values[point_of_row_[row]] : kNaN);
  if (all.sparse && marks.is_finite()) marks.make_sparse();
  return marks;
}

}  // namespace marklab
