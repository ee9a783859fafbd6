#pragma once

// The part of a plan that says how the pairs of points are weighed and smoothed for one function. It is all that the
// pair engine is told.

#include <optional>

#include "core/choices.hpp"

namespace marklab {

/// How an inhomogeneous pair correlation or K-function allows for the intensity.
struct NormalisationPlan {
  Normalisation kind;
  /// The global normalisation makes its own kernel estimate, with this bandwidth or else by Scott's rule.
  std::optional<double> bandwidth;
};

struct FunctionPlan {
  Function function;
  Correction correction;
  Smoothing smoothing;
  /// Without a number, the bandwidth follows from the pairs' distances by Silverman's rule (nrd0).
  std::optional<double> smoothing_bandwidth;
  /// A mark correlation and a homogeneous function need no normalisation.
  std::optional<NormalisationPlan> normalisation;
};

}  // namespace marklab
