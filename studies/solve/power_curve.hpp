#pragma once

#include <vector>

namespace marklab {

/// The tests at one step of a ladder of values.
struct Step {
  double tested = 0;
  double rejected = 0;
};

/// Where along the steps the power is the target. Any of these may lie beyond the ladder's ends, or be infinite.
struct Crossing {
  double place = 0;
  double low = 0;  ///< Of the 95% likelihood-ratio interval.
  double high = 0;
  double slope = 0;  ///< Of the power's probit, for each step; negative if the power falls.
};

/// By a probit line through the steps near the crossing, so that the curve's shape elsewhere does not matter.
Crossing find_crossing(const std::vector<Step>& steps, double target);

}  // namespace marklab
