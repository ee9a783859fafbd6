#pragma once

#include <functional>

#include "simulate/processes.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// A process that a study file can name.
struct ProcessType {
  using Make = std::function<Process()>;

  std::string name;
  std::vector<std::string> keys;  ///< The first is the formula that errors in making it point to.

  /// Reads the keys, and puts off the costly part.
  Make (*read)(ResolvedMap& keys, const SpacePtr& space, const Formula& formula);
};

const std::vector<ProcessType>& process_types();

}  // namespace marklab
