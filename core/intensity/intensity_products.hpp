#pragma once

#include <vector>

#include "core/geometry/point_tree.hpp"
#include "core/settings.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// The mean of intensity(u) intensity(v) over the places of a space that are some distance apart, relative to that of
/// uniform points: the global normaliser of Shaw, Møller and Waagepetersen (2021).
class IntensityProducts {
 public:
  /// The settings leave nothing open.
  IntensityProducts(const PointTree& points, const Space& space, const Settings& settings, double r_max);

  [[nodiscard]] double at(double distance) const;

 private:
  std::vector<double> distances_;
  std::vector<double> products_;
};

}  // namespace marklab
