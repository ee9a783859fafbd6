#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/matrix/mark_matrix.hpp"

namespace marklab {

/// A matrix's marks as further columns of a table. Each is read when it is first asked for.
class JoinedMarks {
 public:
  static constexpr std::uint32_t kNoPoint = ~std::uint32_t{0};

  /// `point_of_row` gives each of the table's rows its place along the matrix's side `points`.
  JoinedMarks(MarkMatrix matrix, MarkMatrix::Axis points, std::vector<std::uint32_t> point_of_row);

  [[nodiscard]] const std::string& source() const { return matrix_.source; }
  [[nodiscard]] const std::vector<std::string>& names() const { return matrix_.sides.at(1 - points_).names; }
  [[nodiscard]] const ReadingDoubts& doubts() const { return matrix_.doubts; }
  [[nodiscard]] bool has_row(std::size_t row) const { return point_of_row_[row] != kNoPoint; }

  /// Reads all of these in one pass.
  void read(std::vector<std::size_t> marks) const;

  /// Without a name. It stays sparse if it is, and the matrix has all these rows.
  [[nodiscard]] Marks at_rows(std::size_t mark, std::span<const std::size_t> rows) const;

 private:
  MarkMatrix matrix_;
  MarkMatrix::Axis points_;
  std::vector<std::uint32_t> point_of_row_;
  mutable std::map<std::size_t, Marks> known_;
};

}  // namespace marklab
