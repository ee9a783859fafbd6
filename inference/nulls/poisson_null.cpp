// The inhomogeneous Poisson process: the points are independent, and placed in proportion to the intensity. The test is
// exact if the intensity is given, and cautious if it is fitted.

#include "inference/nulls/point_null.hpp"

namespace marklab {

NullModel poisson_null() {
  const auto fit = [](const PointSample& sample) {
    return FittedPoints{independent_points(sample.space, sample.surface, sample.points.size())};
  };
  return {.name = "poisson",
          .supports = {.networks = true},
          .fit_points = fit,
          .surface_use = NullModel::SurfaceUse::kRequired};
}

}  // namespace marklab
