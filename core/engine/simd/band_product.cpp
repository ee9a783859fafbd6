// The product of a band matrix and tables of lanes, which does the smoothing. kernels.hpp has the contract.

#include <array>

#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/band_product.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>
#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Multiplies one strip of the matrix by a table. Two vectors of sums for each of the strip's rows stay in registers.
HWY_INLINE void multiply_strip(const BandMatrix& matrix, std::size_t index, const float* HWY_RESTRICT table,
                               float* HWY_RESTRICT result, std::size_t stride) {
  using Floats = hn::CappedTag<float, kLanes / 2>;
  constexpr std::size_t kWidth = hn::MaxLanes(Floats());
  const Floats d;
  const BandMatrix::Strip strip = matrix.strips[index];
  const std::size_t first_row = index * kBandRows;
  const std::size_t rows = matrix.rows;
  for (std::size_t lane = 0; lane < kLanes; lane += 2 * kWidth) {
    hn::Vec<Floats> running[2 * kBandRows];
#pragma GCC unroll 16
    for (auto& sum : running) sum = hn::Zero(d);
    const float* entries = matrix.entries.data() + strip.offset;
    const float* input = table + strip.first_column * kLanes + lane;
#pragma GCC unroll 2
    for (std::size_t column = 0; column < strip.columns; ++column, entries += kBandRows, input += kLanes) {
#pragma GCC unroll 8
      for (std::size_t k = 0; k < 2 * kBandRows; ++k) {
        running[k] = hn::MulAdd(hn::Set(d, entries[k / 2]), hn::Load(d, input + k % 2 * kWidth), running[k]);
      }
    }
#pragma GCC unroll 8
    for (std::size_t k = 0; k < 2 * kBandRows; ++k) {
      const std::size_t row = first_row + k / 2;
      if (row < rows) hn::Store(running[k], d, result + row * stride + lane + k % 2 * kWidth);
    }
  }
}

void multiply(const BandMatrix& matrix, const Tables& tables, float* result, std::size_t stride) {
  // This many strips go through all tables before the next strips start. Few rows of the result are then written at a
  // time, and each is written as one stream.
  constexpr std::size_t kStripsAtOnce = 2;
  for (std::size_t first = 0; first < matrix.strips.size(); first += kStripsAtOnce) {
    for (std::size_t k = 0; k < tables.count; ++k) {
      for (std::size_t strip = first; strip < std::min(first + kStripsAtOnce, matrix.strips.size()); ++strip)
        multiply_strip(matrix, strip, tables.first + k * tables.rows * kLanes, result + k * kLanes, stride);
    }
  }
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void multiply(const BandMatrix& matrix, const Tables& tables, float* result, std::size_t stride) {
  MARKLAB_DISPATCH(multiply)(matrix, tables, result, stride);
}

}  // namespace marklab::simd
#endif
