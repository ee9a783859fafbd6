#pragma once

// The last step of reading: points with missing values are dropped, the space is settled, and the other points are
// admitted to it. A Dataset keeps what messages and reports need to say about that step.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/choices.hpp"
#include "core/pattern.hpp"
#include "inference/nulls/null_model.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/geometry/region.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// A pattern, with the record of how it was read.
struct Dataset {
  Pattern pattern;
  std::string source;
  std::string subset;  ///< If the table was split, this is a text such as "plot = 3".
  const KnownExport* known_export = nullptr;
  std::string x_name = "x";
  std::string y_name = "y";
  std::string z_name = "z";
  std::vector<std::size_t> rows;          ///< Each point comes from the row of the table with this index.
  std::vector<std::size_t> missing_rows;  ///< These rows lack a value. They are numbered as in the file.
  std::vector<std::size_t> outside_rows;  ///< These rows lie outside the space. They are numbered as in the file.
  std::size_t unjoined_count = 0;         ///< This many further rows are not in the matrix of marks.
  bool has_fitted_space = false;          ///< The space is the bounding box or the hull of the points.
  double mean_move = 0;  ///< The points moved this far on average, as when they were snapped to a network.
  double longest_move = 0;
  std::size_t marks_in_total = 0;  ///< If the points are matched on their total, it is the sum of this many marks.
  ReadingDoubts doubts;
  std::string system;      ///< This is the code of the points' reference system, or empty if it is not known.
  std::string projection;  ///< This is the code of the projection, or empty if the points were not projected.
};

/// The values of one pattern as they stand in the table, with NaN where one is missing. `intensity` and `zones` are
/// empty if they are not used.
struct RawPattern {
  std::string source;
  std::vector<Point> points;
  std::vector<Marks> marks;
  std::vector<double> intensity;
  std::vector<double> zones;  ///< These are the values of the null model's column.
  const NullModel* null_model = null_models().data();
  std::function<std::size_t(std::size_t)> line;  ///< Returns a point's row number in the file, for messages.
  std::size_t axes = 2;
  std::size_t unjoined_count = 0;  ///< This many rows were left out already, because the matrix of marks lacks them.
};

/// Drops the points that lack a coordinate or a value, and settles the space. The result's `rows` index `raw.points`.
/// Throws InputError if points lie outside the space, unless `drop_outside` is set. Throws Untestable if every row
/// lacks a value, or if a network misses most of the points (with `drop_outside`, all of them).
Dataset clean_pattern(RawPattern raw, const Region& region, bool drop_outside);

/// Says how many rows were dropped and why, to follow the reason that the rest cannot be analysed. The text starts with
/// the full stop of that reason. It is empty if no row was dropped.
std::string note_on_dropped_rows(const Dataset& dataset);

/// Turns sparse marks into whole columns. Throws if they would not fit in memory.
void make_dense(Pattern& pattern);

/// A subset of a table's rows that gave no pattern which could be analysed.
struct SubsetFailure {
  std::string subset;
  std::string reason;
};

}  // namespace marklab
