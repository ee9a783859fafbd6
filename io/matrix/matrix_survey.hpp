#pragma once

// One pass over a matrix, which keeps a few facts about each mark and each point's total, but none of the values.

#include <utility>
#include <vector>

#include "io/matrix/joined_marks.hpp"

namespace marklab {

struct MarkSurvey {
  std::size_t entries = 0;  ///< This many values are neither 0 nor missing.
  double sum = 0;
  bool are_whole = true;
  double least = 0;                    ///< This is the least value if one is negative.
  std::size_t at_least = 0;            ///< So many values are that negative one.
  std::vector<std::uint32_t> missing;  ///< These points lack a value.

  void add(std::uint32_t point, double value) {
    if (std::isnan(value)) return missing.push_back(point);
    ++entries;
    sum += value;
    // From this size on, every double is whole. Below it, the cast is much faster than std::floor.
    constexpr double kAlwaysWhole = 0x1p53;
    are_whole = are_whole &&
                (std::abs(value) >= kAlwaysWhole || value == static_cast<double>(static_cast<std::int64_t>(value)));
    if (value <= least) at_least = std::exchange(least, value) == value ? at_least + 1 : 1;
  }

  [[nodiscard]] bool holds_counts() const { return entries > 0 && are_whole && least == 0; }
};

struct MatrixSurvey {
  std::vector<MarkSurvey> marks;  ///< Every mark of the matrix has one. Its points have the matrix's indices.
  std::vector<double> totals;     ///< Each point of the matrix has its sum here, in which a missing value counts as 0.
};

/// Only the points of these rows are looked at. Throws InputError if one of their values is infinite.
MatrixSurvey survey_matrix(const JoinedMarks& joined, const std::vector<std::size_t>& rows);

}  // namespace marklab
