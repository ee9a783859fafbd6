#pragma once

// A result together with the data that it came from. All that is shown of one pattern is made from this.

#include <string>
#include <vector>

#include "inference/result.hpp"
#include "io/patterns/dataset.hpp"

namespace marklab {

struct PatternResult : Result {
  Dataset data;
  std::vector<std::string> warnings;

  /// Returns an empty name for a curve of the points alone.
  [[nodiscard]] std::string mark_name(const MarkTest& test) const {
    return test.is_of_points_alone() ? "" : data.pattern.marks[test.mark].label();
  }
};

/// Adds the doubts to a result. Throws Untestable if every one of its tests failed.
PatternResult with_data(Result result, Dataset data);

}  // namespace marklab
