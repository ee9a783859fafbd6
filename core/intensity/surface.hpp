#pragma once

// A surface is an intensity that has a value at every place of the space, and not only at the points. It is either
// given, as by a raster or by a study's own process, or fitted to the points as a log-linear function of covariates.
// Null models need a surface to draw new points from.

#include <functional>
#include <memory>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// Small pieces that cover a space, over which a surface is integrated by its value at one place in each.
struct SurfaceCells {
  std::vector<Part> parts;
  std::vector<Point> places;  ///< Each place lies in its part, and in the space.
};

struct Surface {
  std::function<double(Point)> at;
  std::shared_ptr<const SurfaceCells> cells;
  std::vector<double> on_cells;
  std::vector<double> coefficients;  ///< A fitted surface has its intercept here, and then one for each term.
};

/// Whether the plan's intensity is a surface for this pattern.
bool has_surface(const Pattern& pattern, const IntensityPlan& plan);

/// Returns the formulas of a model's terms. Their variables are the coordinates, followed by the named covariates.
/// Throws InputError if a term is no such formula.
std::vector<Formula> parse_terms(const ModelIntensity& model, const Space& space, std::vector<std::string> covariates);

/// Gives the surface for the observed points, and for any others in the same space. Several threads may use it at once.
class SurfaceSource {
 public:
  /// `has_surface` must hold, and the pattern must outlive this object and its surfaces. Throws InputError if a term
  /// is faulty, has no finite value somewhere, or follows from the other terms.
  SurfaceSource(const Pattern& pattern, const IntensityPlan& plan);

  /// Fits the model by maximum likelihood for a Poisson process, or returns the given surface. Throws Untestable if the
  /// likelihood has no maximum.
  [[nodiscard]] std::shared_ptr<const Surface> fit(std::span<const Point> points) const;

 private:
  class LogLinearModel;

  std::shared_ptr<const LogLinearModel> model_;
  std::shared_ptr<const Surface> given_;
};

}  // namespace marklab
