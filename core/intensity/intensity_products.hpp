#pragma once

#include <vector>

#include "core/choices.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// The mean of intensity(u) intensity(v) over the places of a space that are some distance apart, relative to that of
/// uniform points: the global normaliser of Shaw, Møller and Waagepetersen (2021).
class IntensityProducts {
 public:
  /// The intensity is a kernel estimate, with Scott's bandwidth unless one is given. `correction` is that of the pairs.
  IntensityProducts(const SortedPoints& pattern, std::optional<double> given_bandwidth, Correction correction,
                    double r_max);

  [[nodiscard]] double at(double distance) const;

 private:
  std::vector<double> distances_;
  std::vector<double> products_;
};

}  // namespace marklab
