#pragma once

// Words the doubts of a result. A warning names options as the user's front spells them.

#include <string>
#include <vector>

#include "present/comparison_result.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

// These return all the warnings of a result: those about reading the data, about the plan, and about what was found.
std::vector<std::string> warnings_of(const PatternResult& result);
std::vector<std::string> warnings_of(const ComparisonResult& result);

/// A study file has this doubt before there is any result.
std::string describe(const doubt::DirectionByOrder& doubt);

std::string describe(const SubsetFailure& failure);
std::vector<std::string> describe(const std::vector<SubsetFailure>& failures);

}  // namespace marklab
