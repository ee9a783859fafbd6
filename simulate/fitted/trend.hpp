#pragma once

// This is the null model `trend` for continuous marks, in the manner of Freedman and Lane (1983). A mark is split into
// a smooth mean, a smooth scale and residuals. Each labelling shuffles the residuals, puts the mean and the scale back,
// and is fitted afresh, so that it is treated just as the observed marks were. docs/method.md lists the steps.

#include <memory>
#include <vector>

#include "core/choices.hpp"
#include "core/geometry/point.hpp"
#include "core/pattern.hpp"
#include "simulate/fitted/surface_fit.hpp"

namespace marklab {

/// The part of a plan that says which trend is fitted.
struct TrendPlan {
  TrendBasis basis = TrendBasis::kSpline;
  std::size_t degree = 0;   ///< The degree of a polynomial.
  double knot_spacing = 0;  ///< The greatest distance between the knots of a spline.
  /// Without a family, each mark gets the one that `family_of` finds for its values.
  std::optional<MarkFamily> family;
};

/// The smoothers for the marks' mean and for their scale, which all marks of a pattern share.
struct TrendSurfaces {
  /// Throws Untestable if the points are too few for the trend, and InputError if its spline has too many terms.
  TrendSurfaces(std::span<const Point> points, const Box& box, const TrendPlan& plan);

  SurfaceBasis basis;  ///< This is the basis of the mean.
  SurfaceFit mean;
  SurfaceFit scale;
  /// The standard deviation of each point's residual if the noise has variance 1. Dividing by it corrects for leverage.
  std::vector<double> residual_size;
};

/// A mark split as mean + scale * residual, at each point.
struct TrendFit {
  std::vector<double> mean;
  std::vector<double> scale;
  std::vector<double> residuals;
};

/// The null model of one mark: its fitted trend, and errors that are taken to be exchangeable between the points.
class Trend {
 public:
  /// Throws Untestable if the mark allows no such fit.
  Trend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks);

  [[nodiscard]] const TrendFit& fit() const { return fit_; }

  /// Returns the errors to shuffle. They are the residuals, with the tails restored that the fit took from them.
  [[nodiscard]] const std::vector<double>& pool() const { return pool_; }

  /// Takes a lane table of shuffled errors, and turns them into marks. Every lane is then fitted as the observed marks
  /// were, and is replaced by its standardised residuals. In the first block of lanes, lane 0 takes the observed marks.
  void refit(float* table, bool first_block) const;

 private:
  void restore_tails();

  std::shared_ptr<const TrendSurfaces> surfaces_;
  TrendFit fit_;
  std::vector<double> pool_;
  // The marks, their fitted mean and their fitted scale are in units of the marks' standard deviation. The first two
  // are centred on the marks' overall mean. Single precision then loses little.
  std::vector<float> marks_;
  std::vector<float> mean_;
  std::vector<float> scale_;
};

}  // namespace marklab
