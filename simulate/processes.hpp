#pragma once

#include <functional>
#include <vector>

#include "simulate/gaussian_field.hpp"
#include "simulate/thinning.hpp"

namespace marklab {

struct Locations {
  std::vector<Point> points;
  std::vector<double> field;  ///< A Cox process's own field at the points, less its mean.
};

/// A point process. Its functions are safe to call from several threads.
struct Process {
  std::function<Locations(const RandomStream&)> draw;
  std::function<double(Point)> intensity;  ///< Of first order; none for fixed locations.
  double expected_points = 0;
  bool has_field = false;
};

Process poisson_process(const SpacePtr& space, const Formula& intensity);

/// The logarithm of the random intensity is `mean` plus the field.
Process log_gaussian_cox_process(const SpacePtr& space, const Formula& mean, const Covariance& covariance,
                                 std::size_t grid_cells);

/// Gaussian clusters of standard deviation `scale` about `parents` per unit area, thinned to the intensity.
Process thomas_process(const SpacePtr& space, const Formula& intensity, double parents, double scale);

/// Matérn's second hard-core process at the intensity's peak, thinned to the intensity.
Process hard_core_process(const SpacePtr& space, const Formula& intensity, double distance);

Process fixed_locations(std::vector<Point> points);

}  // namespace marklab
