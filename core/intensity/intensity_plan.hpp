#pragma once

// The part of a plan that says where the intensity comes from.

#include <string>
#include <variant>
#include <vector>

#include "core/choices.hpp"

namespace marklab {

struct BandwidthPlan {
  BandwidthRule rule;
  double given = 0;  ///< The bandwidth, if the rule is kGiven.
};

struct KernelIntensity {
  BandwidthPlan bandwidth;
  IntensityEdge edge;
  bool leave_one_out;
};

/// The mean of the Voronoi estimates from `repeats` samples, each of which keeps the share `retention` of the points.
struct VoronoiIntensity {
  double retention;
  std::size_t repeats;
};

/// The pattern carries the intensity at its points.
struct GivenIntensity {
  std::string column;  ///< The column that it came from. It is empty if a study or a library's caller knows the values.
};

/// The logarithm of the intensity is fitted as a linear function of these formulas.
struct ModelIntensity {
  std::vector<std::string> terms;
};

using IntensityPlan = std::variant<KernelIntensity, VoronoiIntensity, GivenIntensity, ModelIntensity>;

}  // namespace marklab
