#pragma once

#include "operations/operation.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// The study file, and the options that override it.
std::vector<Argument> study_arguments();
Study study_of(const Request& request);

/// The options that pick one replicate of one cell.
std::vector<Argument> replicate_arguments();
std::size_t cell_of(const Request& request, const Design& design);

Argument results_argument();

/// A study's rates, in a format of `summary`.
Reply summary_reply(const Tally& tally, const std::string& format = "table");

}  // namespace marklab
