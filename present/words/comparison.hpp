#pragma once

// Words a comparison of groups: the experiment, the hypothesis, the findings and the methods.

#include "present/comparison_result.hpp"
#include "present/data/text_table.hpp"
#include "present/words/references.hpp"

namespace marklab {

std::string describe_experiment(const ComparisonResult& result);

/// States the null hypothesis, and the direction in which the tests look for a difference.
std::string comparison_hypothesis(const ComparisonResult& result);

/// Returns a table with a row for each test.
TextTable comparison_table(const ComparisonResult& result);

std::vector<std::string> comparison_findings(const ComparisonResult& result);

/// Names a test of a comparison, as in "'size', homogeneous variogram".
std::string name_of_test(const Pattern& pattern, const MarkTest& test);

/// Says how the result was made, in sentences that are fit for a paper. At least one test must have succeeded.
Paragraph describe_methods(const ComparisonResult& result);

std::string comparison_text(const ComparisonResult& result);

}  // namespace marklab
