#pragma once

#include <functional>
#include <string>
#include <vector>

#include "inference/plan/resolve.hpp"
#include "operations/printout.hpp"

namespace marklab {

/// What `test`, `curves` and `maps` share.
std::vector<Argument> input_arguments(bool needs_mark);

std::uint64_t seed_of(const Request& request);

/// The analysis options, with what the data in memory imply.
AnalysisOptions settings_for_data(const Request& request);

/// The table in memory, or else the one in the file that the argument names.
Table table_of(const Request& request, const std::string& argument, const std::vector<std::string>& wanted = {});

/// Calls `use` for the table's pattern, or with --by for each of them. A group that cannot be analysed is reported
/// and passed over, unless none can. Returns those reports. `look` gets the table first, which lives until this
/// returns. Each pattern's notes include the warnings about the options.
std::vector<std::string> for_each_dataset(const Request& request, const AnalysisOptions& settings, Printout& printout,
                                          const std::function<void(Dataset)>& use,
                                          const std::function<void(const Table&)>& look = {},
                                          bool keeps_sparse = false);

}  // namespace marklab
