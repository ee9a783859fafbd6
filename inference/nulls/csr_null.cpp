// Complete spatial randomness: the points are independent and uniform. Given their number there is nothing to fit, so
// the test is exact.

#include "inference/nulls/point_null.hpp"

namespace marklab {

NullModel csr_null() {
  const auto fit = [](const PointSample& sample) {
    return FittedPoints{independent_points(sample.space, nullptr, sample.points.size())};
  };
  return {.name = "csr", .supports = {.networks = true}, .fit_points = fit};
}

}  // namespace marklab
