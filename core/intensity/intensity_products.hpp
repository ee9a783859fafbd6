#pragma once

// The global normaliser of Shaw, Møller and Waagepetersen (2021), for the inhomogeneous pair correlation and
// K-function. Dividing each pair by its own estimated intensities biases those functions. Dividing the whole sum by a
// mean product of intensities avoids most of that bias. The mean is taken over a coarse lattice of places.

#include <optional>
#include <vector>

#include "core/choices.hpp"
#include "core/engine/sorted_pattern.hpp"

namespace marklab {

/// The mean of intensity(u) intensity(v) over the places of a space that are some distance apart, relative to that of
/// uniform points.
class IntensityProducts {
 public:
  /// The intensity is a kernel estimate, with Scott's bandwidth unless one is given. `correction` is that of the pairs.
  IntensityProducts(const SortedPoints& pattern, std::optional<double> given_bandwidth, Correction correction,
                    double r_max);

  /// Returns the mean product at a distance from 0 to r_max. It is positive, and is about 1 for uniform points.
  [[nodiscard]] double at(double distance) const;

 private:
  std::vector<double> distances_;
  std::vector<double> products_;
};

}  // namespace marklab
