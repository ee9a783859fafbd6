#pragma once

// What marklab makes of a file, for a user who has not yet tested it. The table goes through the same reading and the
// same checks as in a test. What would stop a test is recorded here and not thrown, so the columns are still shown.

#include <string>
#include <vector>

#include "io/checks/remedy.hpp"
#include "io/patterns/column_summary.hpp"
#include "io/patterns/pattern_source.hpp"

namespace marklab {

/// A command that would be a sensible next step.
struct NextStep {
  std::string command;
  std::string data;  ///< This is empty if the command reads the inspected data, and otherwise stands for another file.
  OptionValues options;  ///< These are in addition to those that the user gave.
};

struct Inspection {
  struct Matrix {
    std::string source;
    std::size_t marks = 0;
  };

  std::string source;
  std::string format;
  const KnownExport* known_export = nullptr;
  std::size_t rows = 0;
  /// These are the table's own columns, and then the first few marks of its matrix.
  std::vector<ColumnSummary> columns;
  std::optional<Matrix> matrix;
  // A file without points may hold these shapes.
  std::size_t polygons = 0;
  std::size_t lines = 0;
  std::vector<std::string> coordinates;  ///< These are x, y and any z. There are none if they could not be found.
  /// A test would not choose these coordinates by itself. They come from the remedy of one of the errors.
  bool are_coordinates_guessed = false;
  std::string system;
  ReadingDoubts doubts;
  std::vector<std::string> errors;  ///< A test with the same options would stop with these messages.
  NextStep next;
};

/// Reads the patterns that the selection names. If that has no window or network, the points' own extent stands in.
Inspection inspect_table(const Table& table, Selection selection);

/// Describes a matrix of marks that has no coordinates.
Inspection inspect_matrix(const MarkMatrix& matrix, const std::string& format);

/// Adds the polygons and lines of layers that have no points. Unless there are enough polygons to be a pattern, the
/// next step is then to use the file as a window or a network. Returns whether there were any such shapes.
bool add_shapes(const std::vector<Layer>& layers, Inspection& inspection);

}  // namespace marklab
