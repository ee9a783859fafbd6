#pragma once

#include "operations/operation.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// The study file, and the options that override it.
std::vector<Argument> study_arguments();
Study study_of(const Invocation& invocation);

/// The options that pick one replicate of one cell.
std::vector<Argument> replicate_arguments();
std::size_t cell_of(const Invocation& invocation, const Design& design);

Argument results_argument();

}  // namespace marklab
