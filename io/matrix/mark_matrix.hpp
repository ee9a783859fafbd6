#pragma once

// The common form of marks that are kept apart from the points, such as the counts of genes in cells. A MarkMatrix
// holds only names and a function that goes through the values of chosen marks, so a large matrix need not be in
// memory. Which side has the points may be unknown until the matrix is joined to a table.

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/matrix/entry_stream.hpp"

namespace marklab {

class Table;

/// Every mark gets a name and a column in the table, so a damaged file must not claim any number of them.
inline constexpr std::size_t kMostMatrixMarks = 1'000'000;

/// Marks in a table of their own, with the points along one side and the marks along the other.
struct MarkMatrix {
  struct Side {
    std::size_t size = 0;
    std::vector<std::string> names;  ///< A matrix in memory may have no names.
    // The side of the marks may have these too. Each list is empty or has an entry for each mark.
    std::vector<std::string> ids;            ///< The file's own identifiers, if the names are something else.
    std::vector<std::string> feature_types;  ///< What 10x calls the kinds of marks, such as "Gene Expression".
  };
  enum Axis : std::size_t { kRows, kColumns };

  std::string source;
  std::array<Side, 2> sides;
  std::optional<Axis> points;     ///< This side has the points, if the format says so.
  std::vector<std::string> keys;  ///< These are the headings of the columns that name the rows.
  ReadingDoubts doubts;
  /// If the rows have further columns that could name them, these are in this table.
  std::shared_ptr<const Table> row_table;

  /// Adds all values of the marks that the stream wants to the stream.
  std::function<void(EntryStream&)> write_entries;
  /// A table of text has this instead, since its marks may hold categories. It returns what `read` returns.
  std::function<std::vector<Marks>(Axis along, const std::vector<std::size_t>& chosen)> read_columns;

  /// Gives the sink the entries of the chosen marks, and keeps none of them. The side `along` has the points. A mark of
  /// categories is missing at every point. The sink may run on another thread while the next piece is read.
  void scan(Axis along, const std::vector<std::size_t>& chosen, const EntrySink& sink) const;

  /// Returns the chosen marks, each with a value for every point on the side `along`.
  [[nodiscard]] std::vector<Marks> read(Axis along, const std::vector<std::size_t>& chosen) const;
};

/// How to find the columns that name a second table's points.
struct KeyChoice {
  std::vector<std::string> given;  ///< The user named these columns.
  /// These are the headings of the table of points, which may share the column.
  std::vector<std::string> likely;
  /// The table of points is a known export, whose points are named by these columns together.
  std::vector<std::string> usual;
};

/// Joins a point's cells in one or more columns into its name. A whole number loses a final ".0", so 7.0 matches 7,
/// and a date gets hyphens.
std::string point_name(const std::vector<std::string_view>& cells);

/// Returns whether the names are only the rows' numbers, counted from 0 or from 1.
bool counts_rows(const std::vector<std::string>& names);

/// Returns each column as a mark, which stays sparse unless most of its values are not 0, or one is not finite.
std::vector<Marks> as_marks(std::vector<SparseValues> columns);

/// Wraps a sparse matrix that is compressed by columns: the entries of column k run from starts[k] up to starts[k + 1].
/// The spans must outlive the result. Throws InputError if they do not fit each other or the sides.
MarkMatrix matrix_in_memory(std::array<MarkMatrix::Side, 2> sides, std::span<const std::size_t> starts,
                            std::span<const std::uint32_t> rows, std::span<const double> values);

}  // namespace marklab
