#pragma once

// The marks of a matrix, seen as further columns of a table. A matrix may have very many marks, so each is read when it
// is first asked for, and is then kept. The const methods therefore must not be called from several threads at once.

#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/matrix/mark_matrix.hpp"

namespace marklab {

class JoinedMarks {
 public:
  static constexpr std::uint32_t kNoPoint = ~std::uint32_t{0};

  /// `points` is the side of the matrix that has the points. `point_of_row` gives each row of the table its index along
  /// that side, or kNoPoint.
  JoinedMarks(MarkMatrix matrix, MarkMatrix::Axis points, std::vector<std::uint32_t> point_of_row);

  [[nodiscard]] const std::string& source() const { return matrix_.source; }
  [[nodiscard]] const MarkMatrix::Side& side_of_marks() const { return matrix_.sides.at(1 - points_); }
  [[nodiscard]] const std::vector<std::string>& names() const { return side_of_marks().names; }
  [[nodiscard]] const ReadingDoubts& doubts() const { return matrix_.doubts; }
  [[nodiscard]] bool has_row(std::size_t row) const { return point_of_row_[row] != kNoPoint; }
  /// Returns the index that the matrix has for a row's point. The matrix must have that row.
  [[nodiscard]] std::uint32_t point_of(std::size_t row) const { return point_of_row_[row]; }
  [[nodiscard]] std::size_t point_count() const { return matrix_.sides.at(points_).size; }

  /// Gives the sink the entries of these marks, and keeps none of them. Their points have the matrix's indices.
  void scan(const std::vector<std::size_t>& marks, const EntrySink& sink) const { matrix_.scan(points_, marks, sink); }

  [[noreturn]] void refuse_infinite(std::size_t mark, std::size_t point) const;

  /// Reads these marks in one pass over the matrix, which is faster than one at a time. Throws InputError if a value is
  /// infinite.
  void read(std::vector<std::size_t> marks) const;

  /// Returns a mark's values in these rows of the table, without its name. A row that the matrix lacks gets NaN. A
  /// sparse mark stays sparse unless a value is missing.
  [[nodiscard]] Marks at_rows(std::size_t mark, std::span<const std::size_t> rows) const;

 private:
  MarkMatrix matrix_;
  MarkMatrix::Axis points_;
  std::vector<std::uint32_t> point_of_row_;
  mutable std::map<std::size_t, Marks> known_;
};

}  // namespace marklab
