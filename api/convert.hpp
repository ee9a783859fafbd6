#pragma once

// Converts between the public types of marklab.hpp and the engine's own, which are thus free to change.

#include "marklab/marklab.hpp"
#include "operations/operation.hpp"

namespace marklab {

/// Checks the data that the caller has in memory, and throws InputError if they are faulty. The matrix is not copied,
/// so `data` must outlive the result.
GivenData given_data(const PointData& data);

/// Returns the values of each argument, as a Request holds them. Throws InputError if an argument is not among the
/// `known`, or is given in two spellings.
std::map<std::string, std::vector<std::string>> values_of(const Arguments& arguments,
                                                          const std::vector<Argument>& known);

Provenance public_provenance(const ResultProvenance& own);
TestResult public_result(const PatternResult& result);
StudyTable public_table(DataTable rows);

}  // namespace marklab
