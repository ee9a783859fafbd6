#pragma once

#include "present/data/data_table.hpp"
#include "present/data/text_table.hpp"
#include "studies/runner.hpp"
#include "studies/solve/power_curve.hpp"

namespace marklab {

struct Question {
  std::string parameter;
  double low = 0;
  double high = 1;
  double power = 0.8;
};

/// A study whose parameter has a ladder of values from low to high, so that a search is a part of a run of it.
struct Ladder {
  Study study;
  std::vector<double> values;
  bool only_whole = false;  ///< The study takes no others.
};

/// `load` reads the study with these values for the parameter.
Ladder make_ladder(const Question& question, const std::function<Study(const std::vector<double>&)>& load);

struct Solution {
  std::size_t rate;  ///< At the first step.
  double value;      ///< These three are not a number where they are beyond the range.
  double low;
  double high;
  std::uint32_t replicates;
  std::string note;
};

/// One for each power. The study's count of replicates is the budget of each. Whatever `output` holds is not run again.
std::vector<Solution> solve(const Ladder& ladder, const Question& question, const std::string& output,
                            RunOptions options);

/// Both have a row for each power. The first is for programs, and the second, with rounded numbers, for people.
DataTable solution_rows(const Design& design, const Question& question, const std::vector<Solution>& solutions);
TextTable solution_table(const Design& design, const Question& question, const std::vector<Solution>& solutions);

}  // namespace marklab
