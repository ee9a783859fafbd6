#pragma once

// Options that are fine apart, but that make no sense together or in a space, are refused here. What a statistic, a
// null model or a space supports is declared in its own table.

#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/space/space.hpp"
#include "inference/plan/analysis_options.hpp"
#include "inference/plan/plan.hpp"

namespace marklab {

struct DataShape;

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

/// Throws OptionError if the function, the null model or the correction does not suit these data or this purpose. The
/// options must have their defaults filled in.
void check_options_for(const DataShape& data, Purpose purpose, const AnalysisOptions& options);

/// Throws the OptionError that blames these options.
template <class... Args>
[[noreturn]] void refuse(std::vector<std::string> at_fault, fmt::format_string<Args...> message, Args&&... args) {
  throw OptionError(fmt::format(message, std::forward<Args>(args)...), std::move(at_fault));
}

}  // namespace marklab
