// Kernels in double precision for the kernel estimate of the intensity: direct sums of Gaussians, and the spreading of
// points on a grid and gathering from it. kernels.hpp has the contracts. `decay_with_root`, of field_kernels.hpp, is
// here because it shares their exponential.

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "core/engine/simd/field_kernels.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/gaussian_sums.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;

// Sources are ignored from ten standard deviations on, where the Gaussian has fallen to 2e-22 of its peak.
constexpr double kSquaredCutoff = 100;

/// Returns exp(-squared / 2) with a relative error of 3e-13, for `squared` from 0 to 1000. It is a power of two times a
/// Taylor series for the rest. Highway's Exp, which takes any number, is far slower.
HWY_INLINE hn::Vec<Doubles> gaussian(hn::Vec<Doubles> squared) {
  const Doubles d;
  const hn::RebindToUnsigned<Doubles> bits;
  // Adding this constant rounds to a whole number, and leaves that number in the last bits as a double's biased
  // exponent.
  const auto shifter = hn::Set(d, 0x1.8p52 + 1023);
  const auto shifted = hn::MulAdd(squared, hn::Set(d, -0.5 / std::numbers::ln2), shifter);
  const auto power = hn::BitCast(d, hn::ShiftLeft<52>(hn::BitCast(bits, shifted)));
  const auto rest =
      hn::MulAdd(hn::Sub(shifter, shifted), hn::Set(d, std::numbers::ln2), hn::Mul(squared, hn::Set(d, -0.5)));
  const auto rest_squared = hn::Mul(rest, rest);
  auto even = hn::Set(d, 1.0 / 3628800);
  auto odd = hn::Set(d, 1.0 / 362880);
#pragma GCC unroll 8
  for (const double factorial : {40320, 720, 24, 2, 1})
    even = hn::MulAdd(even, rest_squared, hn::Set(d, 1 / factorial));
#pragma GCC unroll 8
  for (const double factorial : {5040, 120, 6, 1}) odd = hn::MulAdd(odd, rest_squared, hn::Set(d, 1 / factorial));
  return hn::Mul(power, hn::MulAdd(odd, rest, even));
}

void decay_with_root(std::span<double> values) {
  const Doubles d;
  const auto cutoff = hn::Set(d, kSquaredCutoff);
  for (std::size_t k = 0; k < values.size(); k += hn::MaxLanes(d)) {
    const auto doubled = hn::Mul(hn::Sqrt(hn::LoadU(d, values.data() + k)), hn::Set(d, 2));
    hn::StoreU(hn::IfThenElseZero(hn::Lt(doubled, cutoff), gaussian(hn::Min(doubled, cutoff))), d, values.data() + k);
  }
}

std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped) {
  constexpr std::size_t kWidth = hn::MaxLanes(Doubles());
  const Doubles d;
  const auto cutoff = hn::Set(d, kSquaredCutoff);
  const bool has_depth = !targets.z.empty();
  std::vector<double> sums(targets.x.size());
  for (std::size_t start = 0; start < sums.size(); start += kWidth) {
    // Each lane has a target. The four arrays hold its x, its y, the source to skip and its z.
    HWY_ALIGN std::array<std::array<double, kWidth>, 4> lanes{};
    for (std::size_t k = 0; k < kWidth; ++k) {
      const std::size_t target = std::min(start + k, sums.size() - 1);
      lanes[0][k] = targets.x[target];
      lanes[1][k] = targets.y[target];
      lanes[2][k] = skipped.empty() ? -1 : skipped[target];
      lanes[3][k] = has_depth ? targets.z[target] : 0;
    }
    const auto x = hn::Load(d, lanes[0].data());
    const auto y = hn::Load(d, lanes[1].data());
    const auto skip = hn::Load(d, lanes[2].data());
    const auto z = hn::Load(d, lanes[3].data());
    auto sum = hn::Zero(d);
    auto index = hn::Zero(d);
    for (std::size_t j = 0; j < weights.size(); ++j, index = hn::Add(index, hn::Set(d, 1))) {
      const auto dx = hn::Sub(x, hn::Set(d, sources.x[j]));
      const auto dy = hn::Sub(y, hn::Set(d, sources.y[j]));
      auto squared = hn::MulAdd(dx, dx, hn::Mul(dy, dy));
      if (has_depth) {
        const auto dz = hn::Sub(z, hn::Set(d, sources.z[j]));
        squared = hn::MulAdd(dz, dz, squared);
      }
      const auto counts = hn::AndNot(hn::Eq(index, skip), hn::Lt(squared, cutoff));
      if (hn::AllFalse(d, counts)) continue;
      const auto kernel = gaussian(hn::Min(squared, cutoff));
      sum = hn::MulAdd(hn::IfThenElseZero(counts, kernel), hn::Set(d, weights[j]), sum);
    }
    hn::Store(sum, d, lanes[0].data());
    std::copy_n(lanes[0].data(), std::min(kWidth, sums.size() - start), sums.data() + start);
  }
  return sums;
}

using TapDoubles = hn::CappedTag<double, 4>;
constexpr std::size_t kTapWidth = hn::MaxLanes(TapDoubles());
constexpr std::size_t kTapVectors = kTaps / kTapWidth;
static_assert(kTaps % kTapWidth == 0);

void spread_taps(double factor, const Taps& down, const Taps& across, double* corner, std::size_t stride) {
  const TapDoubles d;
  hn::Vec<TapDoubles> line[kTapVectors];
#pragma GCC unroll 20
  for (std::size_t k = 0; k < kTapVectors; ++k)
    line[k] = hn::Mul(hn::Set(d, factor), hn::LoadU(d, across.data() + k * kTapWidth));
  for (std::size_t row = 0; row < kTaps; ++row) {
    const auto share = hn::Set(d, down[row]);
#pragma GCC unroll 20
    for (std::size_t k = 0; k < kTapVectors; ++k) {
      double* nodes = corner + row * stride + k * kTapWidth;
      hn::StoreU(hn::MulAdd(share, line[k], hn::LoadU(d, nodes)), d, nodes);
    }
  }
}

double gather_taps(const Taps& down, const Taps& across, const double* corner, std::size_t stride) {
  const TapDoubles d;
  hn::Vec<TapDoubles> running[kTapVectors];
#pragma GCC unroll 20
  for (auto& sum : running) sum = hn::Zero(d);
  for (std::size_t row = 0; row < kTaps; ++row) {
#pragma GCC unroll 20
    for (std::size_t k = 0; k < kTapVectors; ++k)
      running[k] = hn::MulAdd(hn::Set(d, down[row]), hn::LoadU(d, corner + row * stride + k * kTapWidth), running[k]);
  }
  Taps sums;
#pragma GCC unroll 20
  for (std::size_t k = 0; k < kTapVectors; ++k) hn::StoreU(running[k], d, sums.data() + k * kTapWidth);
  return std::transform_reduce(sums.begin(), sums.end(), across.begin(), 0.0);
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void decay_with_root(std::span<double> values) { MARKLAB_DISPATCH(decay_with_root)(values); }

std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped) {
  return MARKLAB_DISPATCH(sum_gaussians)(targets, sources, weights, skipped);
}

void spread_taps(double factor, const Taps& down, const Taps& across, double* corner, std::size_t stride) {
  MARKLAB_DISPATCH(spread_taps)(factor, down, across, corner, stride);
}

double gather_taps(const Taps& down, const Taps& across, const double* corner, std::size_t stride) {
  return MARKLAB_DISPATCH(gather_taps)(down, across, corner, stride);
}

}  // namespace marklab::simd
#endif
