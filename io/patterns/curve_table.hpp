#pragma once

// Reads curves that were computed elsewhere, such as by spatstat, so that marklab can build an envelope from them.

#include <string>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "io/tables/table.hpp"

namespace marklab {

struct CurveTable {
  std::vector<double> r;
  std::vector<std::size_t> defined;  ///< These are the indices into `r` at which every curve has a value.
  CurveSet<double> curves;           ///< The observed curve comes first. Only the `defined` distances have a row.
  std::string observed_name;
  ReadingDoubts doubts;
};

/// The columns are r, the observed curve and the simulated curves, in that order. Columns with spatstat's names are
/// recognised wherever they stand. Throws InputError if a kind of curve is missing, or if the distances do not rise.
CurveTable read_curves(const Table& table);

}  // namespace marklab
