#pragma once

// These are the limits on coordinates, and the allowance for their rounding, that all kinds of space share.

#include "core/geometry/point.hpp"

namespace marklab {

/// A vertex must be nearer to the origin than this along each axis. Doubles of this size are already 0.125 apart.
inline constexpr double kLargestCoordinate = 1e15;

/// A space's area or volume must be above the first limit, and its sides below the second. The limits are far beyond
/// any sensible unit, and keep products of sizes and intensities within the range of a double.
inline constexpr double kLeastSpaceSize = 1e-60;
inline constexpr double kLongestSpaceSide = 1e30;

/// Returns the distance within which two places count as the same, in a space of this extent about this centre.
inline double rounding_slack(double extent, Point centre) {
  // This is far above the error of arithmetic on coordinates, and far below any distance that can be measured.
  constexpr double kShareOfExtent = 1e-9;
  // A small space far from the origin has coarsely rounded coordinates. This is a few units in their last place.
  constexpr double kShareOfOffset = 1e-15;
  return kShareOfExtent * extent + kShareOfOffset * length(centre);
}

}  // namespace marklab
