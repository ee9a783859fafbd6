// The Cholesky factorisation of a matrix in panels. field_kernels.hpp has the contract. Eigen's is built for the oldest
// processors, and is much slower. Nothing is fused, so the factor is the same on every machine.

#include <cmath>

#include "core/engine/simd/field_kernels.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/cholesky.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using PanelRows = hn::CappedTag<double, kPanelRows>;

/// Subtracts from a square tile the products of its panel's earlier columns with those of `other`. The tile follows
/// these `columns` in its panel. A vector of rows at a time is summed for all the tile's columns, in registers.
void subtract_products(double* panel, const double* other, std::size_t columns) {
  const PanelRows d;
  for (std::size_t row = 0; row < kPanelRows; row += hn::MaxLanes(d)) {
    double* tile = panel + columns * kPanelRows + row;
    hn::Vec<PanelRows> sums[kPanelRows];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kPanelRows; ++j) sums[j] = hn::LoadU(d, tile + j * kPanelRows);
    for (std::size_t k = 0; k < columns; ++k) {
      const auto own = hn::LoadU(d, panel + k * kPanelRows + row);
#pragma GCC unroll 8
      for (std::size_t j = 0; j < kPanelRows; ++j)
        sums[j] = hn::Sub(sums[j], hn::Mul(own, hn::Set(d, other[k * kPanelRows + j])));
    }
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kPanelRows; ++j) hn::StoreU(sums[j], d, tile + j * kPanelRows);
  }
}

/// Completes a tile, column by column, from the tile on the diagonal above it. The two may be the same.
bool solve_tile(double* tile, const double* diagonal) {
  const PanelRows d;
  for (std::size_t j = 0; j < kPanelRows; ++j) {
    double* column = tile + j * kPanelRows;
    for (std::size_t row = 0; row < kPanelRows; row += hn::MaxLanes(d)) {
      auto sum = hn::LoadU(d, column + row);
      for (std::size_t k = 0; k < j; ++k)
        sum =
            hn::Sub(sum, hn::Mul(hn::LoadU(d, tile + k * kPanelRows + row), hn::Set(d, diagonal[k * kPanelRows + j])));
      hn::StoreU(sum, d, column + row);
    }
    const double pivot = diagonal[j * kPanelRows + j];
    if (!(pivot > 0)) return false;
    const auto factor = hn::Set(d, 1 / (tile == diagonal ? std::sqrt(pivot) : pivot));
    for (std::size_t row = 0; row < kPanelRows; row += hn::MaxLanes(d))
      hn::StoreU(hn::Mul(hn::LoadU(d, column + row), factor), d, column + row);
    for (std::size_t row = 0; tile == diagonal && row < j; ++row) column[row] = 0;
  }
  return true;
}

bool factorise_panels(std::size_t panels, double* matrix) {
  for (std::size_t own = 0; own < panels; ++own) {
    for (std::size_t other = 0; other <= own; ++other) {
      const std::size_t columns = other * kPanelRows;
      double* panel = matrix + panel_start(own);
      const double* above = matrix + panel_start(other);
      subtract_products(panel, above, columns);
      if (!solve_tile(panel + columns * kPanelRows, above + columns * kPanelRows)) return false;
    }
  }
  return true;
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

bool factorise_panels(std::size_t panels, double* matrix) { return MARKLAB_DISPATCH(factorise_panels)(panels, matrix); }

}  // namespace marklab::simd
#endif
