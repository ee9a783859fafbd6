#pragma once

// The table of point processes that a study file defines by a formula for their intensity, with the keys that each
// takes. The types fixed, union and script have no such formula, and ModelReader reads them itself.

#include <functional>

#include "simulate/processes.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// A process that a study file can name.
struct ProcessType {
  using Make = std::function<Process(const IntensityFormula&)>;

  std::string name;
  std::vector<std::string> keys;  ///< The first key holds the formula.

  /// Reads the other keys, and returns a function that makes the process, which is the costly part. Throws InputError
  /// if a key is missing or has a bad value.
  Make (*read)(ResolvedMap& keys, const SpacePtr& space);

  /// Names the process in the Methods of a report. A key in braces stands for its value, and {measure} for the word
  /// area, length or volume. {intensity} stands for a whole phrase, such as "a constant intensity".
  const char* words;
  const char* words_with_points = nullptr;  ///< This is set if the key `points` makes it another process.
};

const std::vector<ProcessType>& process_types();

/// Reads the key `type`, which is a name from `process_types`, or fixed, union or script. Throws InputError otherwise.
std::string process_type(ResolvedMap process);

}  // namespace marklab
