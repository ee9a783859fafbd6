#pragma once

#include "marklab/marklab.hpp"
#include "operations/operation.hpp"

namespace marklab {

/// Checks what the caller has in memory.
GivenData given_data(const PointData& data);

/// Refuses an argument that the operation does not take.
std::map<std::string, std::vector<std::string>> values_of(const Arguments& arguments,
                                                          const std::vector<Argument>& known);

Provenance public_provenance(const ResultProvenance& own);
TestResult public_result(const PatternResult& result);
StudyTable public_table(DataTable rows);

}  // namespace marklab
