#pragma once

// The HTML report of a study: its rates, its mean curves, its Methods, an example of each scenario, and the study file.
// The caller replays the examples.

#include <string>
#include <vector>

#include "present/pages/page.hpp"
#include "present/pattern_result.hpp"
#include "studies/curve_summary.hpp"
#include "studies/report/study_methods.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// A scenario's first replicate, or why it has no tests.
struct Example {
  std::string label;
  std::optional<PatternResult> result;
  std::string failure;
};

/// Returns the cell that stands for each scenario. That is the last cell, where parameters tend to be largest.
std::vector<std::size_t> example_cells(const Design& design);

Page study_report(const Tally& tally, const std::vector<CurveSummary>& curves, const StudyMethods& methods,
                  const std::vector<Example>& examples, const StudySource& source,
                  const std::vector<std::string>& warnings);

}  // namespace marklab
