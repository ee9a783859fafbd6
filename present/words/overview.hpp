#pragma once

#include <span>
#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

using TestName = std::pair<std::string, Weighting>;

/// Each statistic and weighting, once.
std::vector<TestName> test_names(std::span<const PatternResult> results);
std::string short_name(const TestName& name);

/// Whether there are too many groups or marks to tell of each in words.
bool needs_overview(std::span<const PatternResult> results);

/// A row for each group and mark.
TextTable overview_table(std::span<const PatternResult> results);

/// That table, how many tests reject, and the settings.
std::string overview_text(std::span<const PatternResult> results);

struct SubsetWarning {
  std::string subset;
  std::string text;
};

/// A warning that every group has is told once. A kind that comes more than `most_alike` times, with other numbers or
/// names, is told once with a count.
std::vector<std::string> condense(const std::vector<SubsetWarning>& warnings, std::size_t groups,
                                  std::size_t most_alike);

}  // namespace marklab
