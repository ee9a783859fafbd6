#pragma once

// Options that are fine apart, but that make no sense together or in a space, are refused here. What a statistic, a
// null model or a space supports is declared in its own table.

#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/space/space.hpp"
#include "inference/plan/analysis_options.hpp"

namespace marklab {

/// An error that names the options at fault, so that a study file can point to the line that set one of them.
struct OptionError : InputError {
  OptionError(const std::string& message, std::vector<std::string> at_fault)
      : InputError(message), options(std::move(at_fault)) {}

  std::vector<std::string> options;  ///< The most likely culprit comes first.
};

/// Throws OptionError if some options cannot go together. It needs no data, so a command calls it before it reads any.
void check_options(const AnalysisOptions& options);

/// Throws OptionError if an option has a value that this kind of space does not offer.
void check_options_in(const SpaceKind& space, const AnalysisOptions& options);

}  // namespace marklab
