#pragma once

// These functions fit a smooth mean to a discrete mark, as a penalised generalised linear model. The smoothing penalty
// is the restricted likelihood (REML) estimate divided by 8, so that peaks are not flattened. The iterations are
// limited, and a fit that has not converged is returned as it stands.

#include <span>
#include <vector>

#include "simulate/fitted/surface_basis.hpp"

namespace marklab {

/// Returns the chance at each point that the indicator is 1, from a logistic model. Both 0 and 1 must occur.
std::vector<double> fit_chances(const SurfaceBasis& basis, std::span<const double> indicator);

struct CountFit {
  std::vector<double> means;
  double size;  ///< The negative binomial's variance is mean + mean^2 / size.
};

/// Fits a negative binomial model with a log-linear mean. At least one count must be above 0.
CountFit fit_counts(const SurfaceBasis& basis, std::span<const double> counts);

}  // namespace marklab
