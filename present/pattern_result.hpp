#pragma once

// A result together with the data that it came from. All that is shown of one pattern is made from this.

#include <string>

#include "inference/result.hpp"
#include "io/patterns/dataset.hpp"

namespace marklab {

struct PatternResult : Result {
  Dataset data;

  [[nodiscard]] std::string mark_name(const MarkTest& test) const { return mark_label(data.pattern, test); }
};

/// Makes a result ready to be shown, by adding its data and its doubts. Throws Untestable if all its tests failed.
PatternResult with_data(Result found, Dataset data);

}  // namespace marklab
