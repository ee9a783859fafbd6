#pragma once

// The seam between a test of the points themselves and its null model. Such a model says only how it is fitted to some
// points, and how it then draws as many new ones. inference/points/ does the rest: it estimates the intensity and the
// curves again for each new pattern, joins the functions, and runs the second stage of a fitted model.

#include <functional>
#include <span>

#include "inference/nulls/null_model.hpp"
#include "simulate/fitted/point_sampler.hpp"

namespace marklab {

/// The points that a model is fitted to: the observed ones, or those of a pattern of the second stage.
struct PointSample {
  const Space& space;  ///< The space outlives whatever the model returns.
  std::span<const Point> points;
  /// This is the intensity, given or fitted to these points. It is null if the intensity is constant.
  std::shared_ptr<const Surface> surface;
};

struct FittedPoints {
  DrawPoints draw;
  std::vector<std::pair<std::string, double>> parameters;  ///< Results report these by their names.
  bool is_too_fine = false;  ///< Whether the clusters are finer than the model can draw them.
  FitEnd end = FitEnd::kWithinLimits;
};

}  // namespace marklab
