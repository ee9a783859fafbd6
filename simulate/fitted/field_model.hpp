#pragma once

// This file fits a Gaussian field with noise to values at the points, for the null model `autocorrelated`. The fit
// maximises the restricted likelihood in Vecchia's approximation. In a large pattern it uses only a sample of the
// points, so its search takes a bounded time.

#include <cmath>
#include <span>

#include "simulate/fitted/conditioning.hpp"

namespace marklab {

/// A Gaussian field of variance 1. It is the sum of a smooth part with a Matérn correlation, and of independent noise.
struct FieldModel {
  double smoothness = 0.5;  ///< This must be 0.5, 1.5 or 2.5.
  double range = 1;         ///< The correlation is about a half at 0.9 times this, whatever the smoothness.
  double share = 0;         ///< This is the smooth part's share of the variance.

  /// Returns the correlation of the smooth part alone.
  [[nodiscard]] double correlation(double distance) const {
    // The correlation is below 1e-22 here. The cap keeps it from underflowing, or becoming infinity times 0.
    constexpr double kLargestArgument = 60;
    const double t = std::min(distance * std::sqrt(2 * smoothness) / range, kLargestArgument);
    return (1 + (smoothness > 1 ? t : 0) + (smoothness > 2 ? t * t / 3 : 0)) * std::exp(-t);
  }
};

/// A limit on a fitted field, by which noise makes up at least a given share of the variance of the differences between
/// neighbours. A share of 0 sets no limit.
class NoiseFloor {
 public:
  NoiseFloor(const Conditioning& conditioning, double least_share);

  /// Returns the highest ratio of the smooth part's variance to the noise's that the limit allows, for a field with the
  /// model's smoothness and range.
  [[nodiscard]] double most_odds(const FieldModel& model) const;

 private:
  double least_share_;
  std::vector<double> gaps_;  ///< This is a sample of the distances between neighbours.
};

/// Fits a field by restricted likelihood, with an unknown mean and variance. The values must be in the order in which
/// the points were given to `conditioning`. Returns pure noise if all points coincide.
FieldModel fit_field(const Conditioning& conditioning, std::span<const double> values, const NoiseFloor& floor);

}  // namespace marklab
