#pragma once

// These are the point processes that a study can draw from. Each function checks its parameters and prepares what it
// can once, and returns a Process that draws a pattern from a random stream. A function throws InputError if its
// intensity is invalid or would give too many points. A draw throws Untestable if it cannot place its points.

#include <functional>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/pattern.hpp"
#include "simulate/gaussian_field.hpp"
#include "simulate/strauss.hpp"
#include "simulate/thinning.hpp"

namespace marklab {

/// One draw of a process.
struct Locations {
  std::vector<Point> points;
  std::vector<double> field;  ///< For a Cox process, this is its own field at the points, less its mean.
  std::vector<Marks> columns;
};

/// What a process may need from the replicate in which it is drawn.
struct ReplicateContext {
  std::function<Covariate(const std::string&)> field;
  Progress waiting;  ///< A process calls this while it waits for something slow. It may throw to stop.
};

/// A point process. Its functions are safe to call from several threads.
struct Process {
  std::function<Locations(const RandomStream&)> draw;

  /// The first-order intensity. It is empty if the process has none, as with fixed locations.
  std::function<double(Point)> intensity;
  double expected_points = 0;
  bool has_field = false;

  /// This is set if the process depends on its replicate, as when the intensity uses a random field. It then makes the
  /// process that the replicate draws from.
  std::function<Process(const ReplicateContext&)> given;
  /// The columns that are drawn together with the locations, without their values.
  std::vector<Marks> columns;
  /// Whether a draw may have further columns, whose names are not known beforehand.
  bool has_other_columns = false;
  std::vector<std::string> covariates;  ///< The names of the fields and rasters that the intensity uses.
};

Process poisson_process(const SpacePtr& space, const IntensityFormula& intensity);

/// The logarithm of the random intensity is `mean` plus the field.
Process log_gaussian_cox_process(const SpacePtr& space, IntensityFormula mean,
                                 const std::shared_ptr<const GaussianField>& field);

/// Draws Gaussian clusters of standard deviation `scale`, and thins them to the intensity. `parents` is the number of
/// clusters per unit of area or volume. Throws InputError on a network.
Process thomas_process(const SpacePtr& space, const IntensityFormula& intensity, double parents, double scale);

/// Works as `thomas_process` does, but the points of a cluster are uniform within `radius` of their parent.
Process matern_cluster_process(const SpacePtr& space, const IntensityFormula& intensity, double parents, double radius);

/// `beta` is the intensity that the points would have without their interaction. The true intensity has no formula, so
/// the process has none. Throws InputError on a network.
Process strauss_process(const SpacePtr& space, const IntensityFormula& beta, const StraussInteraction& interaction);

/// Draws Matérn's second hard-core process at the intensity's peak, and thins it to the intensity. A fixed number of
/// points is placed by sequential inhibition instead. Throws InputError on a network, or if `distance` does not allow
/// so high an intensity.
Process hard_core_process(const SpacePtr& space, const IntensityFormula& intensity, double distance);

/// Draws the named processes independently and joins their points. The column `part` names each point's process.
Process union_process(const std::vector<std::pair<std::string, std::shared_ptr<const Process>>>& parts);

Process fixed_locations(std::vector<Point> points);

}  // namespace marklab
