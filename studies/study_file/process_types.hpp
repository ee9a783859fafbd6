#pragma once

#include <functional>

#include "simulate/processes.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// A process that a study file can name.
struct ProcessType {
  using Make = std::function<Process(const IntensityFormula&)>;

  std::string name;
  std::vector<std::string> keys;  ///< The first is its formula.

  /// Reads the keys, and puts off the costly part.
  Make (*read)(ResolvedMap& keys, const SpacePtr& space);
};

/// Those that have an intensity.
const std::vector<ProcessType>& process_types();

/// One of those, or fixed, union or script.
std::string process_type(ResolvedMap process);

}  // namespace marklab
