#pragma once

#include <cmath>
#include <span>

#include "simulate/fitted/conditioning.hpp"

namespace marklab {

/// A Gaussian field of variance 1 with a Matérn correlation, of which some is independent noise.
struct FieldModel {
  double smoothness = 0.5;  ///< 0.5, 1.5 or 2.5.
  double range = 1;         ///< The correlation is about a half at 0.9 times this, whatever the smoothness.
  double share = 0;         ///< Of the variance that is not noise.

  /// Without the noise.
  [[nodiscard]] double correlation(double distance) const {
    const double t = std::min(distance * std::sqrt(2 * smoothness) / range, 60.0);
    return (1 + (smoothness > 1 ? t : 0) + (smoothness > 2 ? t * t / 3 : 0)) * std::exp(-t);
  }
};

/// This limits a fitted field, so that noise makes up at least a given share of the variance of the differences between
/// neighbours.
class NoiseFloor {
 public:
  NoiseFloor(const Conditioning& conditioning, double least_share);

  /// Returns the highest ratio of the smooth part's variance to the noise's that the limit allows, for a field with the
  /// model's smoothness and range.
  [[nodiscard]] double most_odds(const FieldModel& model) const;

 private:
  double least_share_;
  std::vector<double> gaps_;  ///< A sample of the distances between neighbours.
};

/// By restricted likelihood, with an unknown mean. The values are in the order in which the points were given.
FieldModel fit_field(const Conditioning& conditioning, std::span<const double> values, const NoiseFloor& floor);

}  // namespace marklab
