#pragma once

// The work of `marklab solve`: finding the value of a parameter at which a power reaches a target. The parameter is
// given a fixed ladder of values, which makes an ordinary study, and the search runs only some of that study's
// replicates. So a search is stored and resumed like any other run.

#include "present/data/data_table.hpp"
#include "present/data/text_table.hpp"
#include "studies/runner.hpp"
#include "studies/solve/power_curve.hpp"

namespace marklab {

/// Asks for the value of `parameter`, between `low` and `high`, at which the power equals `power`.
struct PowerTarget {
  std::string parameter;
  double low = 0;
  double high = 1;
  double power = 0.8;
};

/// A study in which the searched parameter takes `values`, which rise from the target's `low` to its `high`.
struct Ladder {
  Study study;
  std::vector<double> values;
  bool only_whole = false;  ///< True if the study accepts only whole numbers for the parameter.
};

/// `load` must read the study with the given values for the parameter. If it throws InputError, and both ends of the
/// range are whole numbers, it is called again with whole values. Any other error is passed on.
Ladder make_ladder(const PowerTarget& target, const std::function<Study(const std::vector<double>&)>& load);

/// The answer for one power, with its 95% interval. `value`, `low` and `high` are NaN if they are beyond the range.
struct Solution {
  std::size_t rate;  ///< This index into the design's rates gives the power at the ladder's first step.
  double value;
  double low;
  double high;
  std::uint32_t replicates;
  std::string note;  ///< Says why a number is missing, and how many tests failed. It may be empty.
};

/// Returns a solution for each power that the study estimates in a scenario with the parameter. Each search may spend
/// the study's number of replicates. Replicates that `output` already holds are not run again. Throws InputError if
/// there is no such power or every test fails, and otherwise what `run_study` throws.
std::vector<Solution> solve(const Ladder& ladder, const PowerTarget& target, const std::string& output,
                            RunOptions options);

/// Both have a row for each power. The first is for programs, and the second, with rounded numbers, for people.
DataTable solution_rows(const Design& design, const PowerTarget& target, const std::vector<Solution>& solutions);
TextTable solution_table(const Design& design, const PowerTarget& target, const std::vector<Solution>& solutions);

}  // namespace marklab
