#pragma once

// Fits a model of clustering by minimum contrast (Diggle and Gratton 1984). It finds the parameters whose K-function is
// nearest to the estimated one, by the squared difference of their fourth roots. The distances, the edge correction and
// the treatment of the intensity are those that spatstat's kppm has by default.

#include <functional>
#include <span>
#include <vector>

#include "core/formula/interval.hpp"
#include "core/intensity/surface.hpp"
#include "simulate/fitted/fit_end.hpp"

namespace marklab {

/// A model's clusters have a strength and a scale. The model becomes the Poisson process as the strength falls to 0.
struct ClusterParameters {
  double strength;
  double scale;
  FitEnd end;  ///< The search itself never says kNoClusters, since only the model knows what is negligible.
};

/// The K-function of a pattern, at the distances that a fit uses.
struct ContrastTarget {
  std::vector<double> r;
  std::vector<double> k;

  /// The surface is the points' intensity, or null if that is constant. The space must have straight distances. Throws
  /// Untestable if the surface is 0 at a point.
  ContrastTarget(const Space& space, std::span<const Point> points, const Surface* surface);
};

struct ClusterFamily {
  /// Writes the model's K at each distance, for a strength.
  using KForStrength = std::function<void(double strength, std::span<double> k)>;

  /// A scale is tried with many strengths, so this does the work that depends on the scale alone.
  std::function<KForStrength(double scale)> for_scale;
  Interval strengths;  ///< The search stays within these limits, which must be above 0.
  Interval scales;
};

ClusterParameters minimise_contrast(const ContrastTarget& target, const ClusterFamily& family);

/// A model whose pair correlation never exceeds 1 by more than this is drawn as a Poisson process. No test could tell
/// the two apart, and the scale of such a fit is arbitrary.
inline constexpr double kNegligibleClustering = 1e-3;

}  // namespace marklab
