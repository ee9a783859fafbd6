#pragma once

// Estimates where a power curve crosses a target, from the rejections at the steps of a ladder of parameter values.
// Everything here is measured in steps: step k is at position k, whatever its value. The estimate is the root of a
// probit line through only the steps near the crossing, so the shape of the curve elsewhere does not matter.

#include <vector>

namespace marklab {

/// The numbers of tests and of rejections at one step of the ladder.
struct Step {
  double tested = 0;
  double rejected = 0;
};

/// The position at which the power equals the target, with its 95% likelihood-ratio interval. Each position may lie
/// beyond the ladder. An end of the interval is infinite if the interval reaches that end of the ladder.
struct Crossing {
  double place = 0;
  double low = 0;
  double high = 0;
  double slope = 0;  ///< The power's probit changes by this much per step. It is negative if the power falls.
};

/// `target` must lie strictly between 0 and 1. Steps without tests are ignored, and if fewer than two steps have tests,
/// every member of the result is NaN. If the data rule out the whole ladder, `low` and `high` equal `place`.
Crossing find_crossing(const std::vector<Step>& steps, double target);

}  // namespace marklab
