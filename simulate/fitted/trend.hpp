#pragma once

#include <memory>
#include <vector>

#include "core/geometry/point.hpp"
#include "core/pattern.hpp"
#include "core/settings.hpp"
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
  TrendSurfaces(std::span<const Point> points, const Box& box, const TrendSettings& settings);

  SurfaceBasis basis;  ///< Of the mean.
  SurfaceFit mean;
  SurfaceFit scale;
  std::vector<double> residual_size;  ///< Of each point's residual, for noise of size 1.
};

/// The knot spacing that the spline will use.
double trend_scale(const TrendSettings& settings, const Box& box);

/// A mark split as mean + scale * residual, at each point.
struct TrendFit {
  std::vector<double> mean;
  std::vector<double> scale;
  std::vector<double> residuals;
};

/// The null model of one mark: its trend, with residuals that could have been rearranged to the points at random.
class Trend {
 public:
  /// Throws Untestable if the mark allows no such fit.
  Trend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks);

  [[nodiscard]] const TrendFit& fit() const { return fit_; }

  /// The errors that are shuffled: the residuals, with the tails restored that the fit took from them.
  [[nodiscard]] const std::vector<double>& pool() const { return pool_; }

  /// Turns a table of shuffled residuals into marks, fits every lane anew as the observed marks were fitted, and
  /// leaves the standardised residuals. In the first block, lane 0 takes the observed marks.
  void refit(float* table, bool first_block) const;

 private:
  void sharpen_pool();

  std::shared_ptr<const TrendSurfaces> surfaces_;
  TrendFit fit_;
  std::vector<double> pool_;
  std::vector<float> marks_;  ///< These three are in units of the marks' standard deviation, about their mean.
  std::vector<float> mean_;
  std::vector<float> scale_;
};

}  // namespace marklab
