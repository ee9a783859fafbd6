#include <array>

#include "core/simd/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/band_product.cpp"
#include <hwy/foreach_target.h>
// The order matters: this is compiled anew for each target.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void multiply(const BandMatrix& matrix, const float* HWY_RESTRICT table, float* HWY_RESTRICT result,
              std::size_t stride) {
  using Floats = hn::CappedTag<float, kLanes / 2>;
  constexpr std::size_t kWidth = hn::MaxLanes(Floats());
  const Floats d;
  std::size_t first_row = 0;
  for (const auto& group : matrix.groups) {
    for (std::size_t lane = 0; lane < kLanes; lane += 2 * kWidth) {
      std::array<hn::Vec<Floats>, 2 * kBandRows> running;
      running.fill(hn::Zero(d));
      const float* entries = matrix.entries.data() + group.offset;
      const float* input = table + group.first_column * kLanes + lane;
      for (std::size_t column = 0; column < group.columns; ++column, entries += kBandRows, input += kLanes) {
#pragma GCC unroll 8
        for (std::size_t k = 0; k < running.size(); ++k) {
          running[k] = hn::MulAdd(hn::Set(d, entries[k / 2]), hn::Load(d, input + k % 2 * kWidth), running[k]);
        }
      }
#pragma GCC unroll 8
      for (std::size_t k = 0; k < running.size(); ++k) {
        const std::size_t row = first_row + k / 2;
        if (row < matrix.rows) hn::Store(running[k], d, result + row * stride + lane + k % 2 * kWidth);
      }
    }
    first_row += kBandRows;
  }
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

HWY_EXPORT(multiply);

void multiply(const BandMatrix& matrix, const float* table, float* result, std::size_t stride) {
  HWY_DYNAMIC_DISPATCH(multiply)(matrix, table, result, stride);
}

}  // namespace marklab::simd
#endif
