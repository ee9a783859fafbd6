#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/choices.hpp"
#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/geometry/region.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// A pattern, and how it came to be.
struct Dataset {
  Pattern pattern;
  std::string source;
  std::string subset;  ///< Such as "plot = 3", if the table was split.
  std::string x_name = "x";
  std::string y_name = "y";
  std::string z_name = "z";
  std::vector<std::size_t> rows;          ///< Of the table, for each point.
  std::vector<std::size_t> missing_rows;  ///< Numbered as in the file.
  std::vector<std::size_t> outside_rows;  ///< Likewise.
  double mean_move = 0;                   ///< Of the points, to where they belong in the space.
  double longest_move = 0;
  ReadingDoubts doubts;
  std::string projection;  ///< To which the points were brought, if they were.
};

/// Drops the points that lack a coordinate or a value, finds the window, and deals with points outside it.
/// `strata` is not a number where it is missing; `line` gives a row's number for messages.
struct RawPattern {
  std::string source;
  std::vector<Point> points;
  std::vector<Marks> marks;
  std::vector<double> intensity;
  std::vector<double> strata;
  std::function<std::size_t(std::size_t)> line;
  std::size_t axes = 2;
};
Dataset clean_pattern(RawPattern raw, const Region& region, bool drop_outside);

/// Turns sparse marks into whole columns, if memory allows.
void make_dense(Pattern& pattern);

}  // namespace marklab
