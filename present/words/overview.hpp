#pragma once

// Shortens the output for many subsets or marks: one table stands for all their findings, and warnings that are alike
// are told once. The output calls a subset a "group".

#include <span>
#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// A test is named by its statistic and its weighting.
using TestName = std::pair<std::string, Weighting>;

/// Returns each name once, in the order in which the tests first have it.
std::vector<TestName> test_names(std::span<const PatternResult> results);
std::string short_name(const TestName& name);

/// Whether there are too many subsets or marks to tell of each in words.
bool needs_overview(std::span<const PatternResult> results);

/// Returns a table with a row for each subset and mark. There must be at least one result.
TextTable overview_table(std::span<const PatternResult> results);

/// Returns the table, the count of rejections, and the first result's methods, as text for a terminal.
std::string overview_text(std::span<const PatternResult> results);

struct SubsetWarning {
  std::string subset;
  std::string text;
  bool is_failure = false;  ///< A subset that was not analysed is named, even if others failed for the same reason.
};

/// Returns the warnings to show. A warning that all of the `subsets` have is told once. A kind of warning that comes
/// more than `most_alike` times, with other numbers or names, is told once with a count.
std::vector<std::string> condense(const std::vector<SubsetWarning>& warnings, std::size_t subsets,
                                  std::size_t most_alike);

/// Counts the tests that reject by one of their adjusted p-values, as in "3 of 40 by the homogeneous variogram".
std::string count_rejections(std::span<const PatternResult> results, double MarkTest::*adjusted_p);

}  // namespace marklab
