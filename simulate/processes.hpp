#pragma once

#include <functional>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/pattern.hpp"
#include "simulate/gaussian_field.hpp"
#include "simulate/thinning.hpp"

namespace marklab {

struct Locations {
  std::vector<Point> points;
  std::vector<double> field;  ///< A Cox process's own field at the points, less its mean.
  std::vector<Marks> columns;
};

/// What a process may need of the replicate in which it is drawn.
struct Occasion {
  std::function<Covariate(const std::string&)> field;
  Progress waiting;  ///< To call while something slow is awaited. It may throw to stop.
};

/// A point process. Its functions are safe to call from several threads.
struct Process {
  std::function<Locations(const RandomStream&)> draw;
  std::function<double(Point)> intensity;  ///< Of first order; none for fixed locations.
  double expected_points = 0;
  bool has_field = false;
  /// If it is set, this process only stands for those that it makes, one for each replicate.
  std::function<Process(const Occasion&)> given;
  std::vector<Marks> columns;      ///< Those that its locations come with, without values.
  bool has_other_columns = false;  ///< Which are known only once it is drawn.
};

Process poisson_process(const SpacePtr& space, const IntensityFormula& intensity);

/// The logarithm of the random intensity is `mean` plus the field.
Process log_gaussian_cox_process(const SpacePtr& space, IntensityFormula mean,
                                 const std::shared_ptr<const GaussianField>& field);

/// Gaussian clusters of standard deviation `scale` about `parents` per unit area, thinned to the intensity.
Process thomas_process(const SpacePtr& space, const IntensityFormula& intensity, double parents, double scale);

/// Matérn's second hard-core process at the intensity's peak, thinned to the intensity. With a fixed
/// number of points, sequential inhibition.
Process hard_core_process(const SpacePtr& space, const IntensityFormula& intensity, double distance);

/// Independent processes together. The column `part` says whose a point is.
Process union_process(const std::vector<std::pair<std::string, std::shared_ptr<const Process>>>& parts);

Process fixed_locations(std::vector<Point> points);

}  // namespace marklab
