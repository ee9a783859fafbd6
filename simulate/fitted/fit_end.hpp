#pragma once

namespace marklab {

/// Where the search for the parameters of a model of clusters ended.
enum class FitEnd {
  kWithinLimits,
  kAtLimit,     ///< The points do not tell the strength or the scale, since a more extreme value would fit as well.
  kNoClusters,  ///< The fit is the Poisson process, and its scale is arbitrary.
};

}  // namespace marklab
