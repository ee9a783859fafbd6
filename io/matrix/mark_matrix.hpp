#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"

namespace marklab {

inline constexpr std::size_t kMostMatrixMarks = 1'000'000;

/// Marks in a table of their own, with the points along one side and the marks along the other.
struct MarkMatrix {
  struct Side {
    std::size_t size = 0;
    std::vector<std::string> names;  ///< May be missing for a matrix in memory.
  };
  enum Axis : std::size_t { kRows, kColumns };

  std::string source;
  std::array<Side, 2> sides;
  std::optional<Axis> points;     ///< If the format says which they are.
  std::vector<std::string> keys;  ///< The headings of the columns that name the rows.
  ReadingDoubts doubts;

  /// The chosen marks, each with a value for all along the side of the points.
  std::function<std::vector<Marks>(Axis points, const std::vector<std::size_t>& chosen)> read;
};

/// How to find the columns that name a second table's points.
struct KeyChoice {
  std::vector<std::string> given;   ///< By the user, if any.
  std::vector<std::string> likely;  ///< The headings that the data have.
};

/// A point's name from its cells in one or more columns. Whole numbers lose a decimal zero.
std::string point_name(const std::vector<std::string_view>& cells);

/// Whether the names are only the rows' numbers, from 0 or from 1.
bool counts_rows(const std::vector<std::string>& names);

/// Gathers the chosen marks from a matrix's entries, in any order. An entry that comes twice adds up.
class MarkCollector {
 public:
  MarkCollector(std::size_t rows, std::size_t columns, MarkMatrix::Axis points, const std::vector<std::size_t>& chosen);

  [[nodiscard]] bool wants_mark(std::size_t mark) const { return places_[mark] != kNotChosen; }
  void add(std::size_t row, std::size_t column, double value);

  /// Sparse, unless most values are not 0.
  std::vector<Marks> finish();

 private:
  static constexpr std::uint32_t kNotChosen = ~std::uint32_t{0};

  bool points_are_rows_;
  std::vector<std::uint32_t> places_;
  std::vector<SparseValues> marks_;
  std::size_t entries_ = 0;
};

/// Compressed by columns: those of column k run from starts[k] up to starts[k + 1].
MarkMatrix matrix_in_memory(std::array<MarkMatrix::Side, 2> sides, std::span<const std::size_t> starts,
                            std::span<const std::uint32_t> rows, std::span<const double> values);

}  // namespace marklab
