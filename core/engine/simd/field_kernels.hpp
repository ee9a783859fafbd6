#pragma once

// The kernels that draw a Gaussian field at some points: they make the points' correlation matrix, and factorise it.
//
// The lower triangle of such a matrix is stored in panels of kPanelRows rows, one panel after another. A panel has its
// columns up to its own last row, one after another, and so ends with a whole square tile on the diagonal.

#include <cstddef>
#include <span>

namespace marklab::simd {

inline constexpr std::size_t kPanelRows = 8;

/// Returns the place at which a panel starts, which is also the size of a matrix of that many panels.
constexpr std::size_t panel_start(std::size_t panel) { return kPanelRows * kPanelRows * panel * (panel + 1) / 2; }

/// Replaces each value v by exp(-sqrt(v)), with a relative error of 3e-13, or by 0 if that is below 2e-22. The number
/// of values must be a multiple of kPanelRows.
void decay_with_root(std::span<double> values);

/// Replaces a symmetric matrix by its lower Cholesky factor, with zeros above the diagonal. Returns false if the matrix
/// is not positive definite.
bool factorise_panels(std::size_t panels, double* matrix);

}  // namespace marklab::simd
