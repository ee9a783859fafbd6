#pragma once

#include <span>
#include <vector>

#include "simulate/fitted/surface_basis.hpp"

namespace marklab {

// Penalised generalised linear fits. Restricted likelihood says how smooth each surface is.

/// The chance at each point that an indicator is 1.
std::vector<double> fit_chances(const SurfaceBasis& basis, std::span<const double> indicator);

struct CountFit {
  std::vector<double> means;
  double size;  ///< Of the negative binomial, whose variance is mean + mean^2 / size.
};

CountFit fit_counts(const SurfaceBasis& basis, std::span<const double> counts);

}  // namespace marklab
