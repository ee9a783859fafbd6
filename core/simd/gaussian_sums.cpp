#include <algorithm>
#include <array>

#include "core/simd/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/gaussian_sums.cpp"
#include <hwy/foreach_target.h>
// The order matters: these are compiled anew for each target.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped) {
  using Doubles = hn::CappedTag<double, 8>;
  constexpr std::size_t kWidth = hn::MaxLanes(Doubles());
  const Doubles d;
  const auto cutoff = hn::Set(d, 100);  // Ten standard deviations, squared.
  const bool has_depth = !targets.z.empty();
  std::vector<double> sums(targets.x.size());
  for (std::size_t start = 0; start < sums.size(); start += kWidth) {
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
      const auto kernel = hn::Exp(d, hn::Mul(hn::Min(squared, cutoff), hn::Set(d, -0.5)));
      sum = hn::MulAdd(hn::IfThenElseZero(counts, kernel), hn::Set(d, weights[j]), sum);
    }
    hn::Store(sum, d, lanes[0].data());
    std::copy_n(lanes[0].data(), std::min(kWidth, sums.size() - start), sums.data() + start);
  }
  return sums;
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

HWY_EXPORT(sum_gaussians);

std::vector<double> sum_gaussians(const Sites& targets, const Sites& sources, std::span<const double> weights,
                                  std::span<const double> skipped) {
  return HWY_DYNAMIC_DISPATCH(sum_gaussians)(targets, sources, weights, skipped);
}

}  // namespace marklab::simd
#endif
