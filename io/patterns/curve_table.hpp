#pragma once

#include <string>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "io/tables/table.hpp"

namespace marklab {

struct CurveTable {
  std::vector<double> r;
  std::vector<std::size_t> defined;  ///< The distances at which every curve has a value.
  CurveSet<double> curves;
  std::string observed_name;
  ReadingDoubts doubts;
};

/// The columns are r, the observed curve and the simulated ones. Where they have spatstat's names, those decide.
CurveTable read_curves(const Table& table);

}  // namespace marklab
