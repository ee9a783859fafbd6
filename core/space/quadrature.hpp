#pragma once

// Windows and networks both integrate a Gaussian kernel along straight edges, with these constants.

#include <array>

namespace marklab {

/// A Gaussian in the plane has less than 1e-9 of its mass beyond this many standard deviations from its centre.
inline constexpr double kGaussianMassReach = 6.5;

struct QuadratureNode {
  double position;
  double weight;
};

/// The three-point Gauss-Legendre rule on the interval from 0 to 1.
inline constexpr std::array kThreePointRule{QuadratureNode{.position = 0.1127016653792583, .weight = 5.0 / 18},
                                            QuadratureNode{.position = 0.5, .weight = 8.0 / 18},
                                            QuadratureNode{.position = 0.8872983346207417, .weight = 5.0 / 18}};

}  // namespace marklab
