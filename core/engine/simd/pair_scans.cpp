// The kernels that find, weigh and bin pairs which are used only once. scan_kernels.hpp has the contracts.
//
// A distance is computed without fused multiply-adds, so that it is the same to the last bit on every machine, and
// equals the one that StraightPairs finds.

#include <algorithm>
#include <cmath>

#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/scan_kernels.hpp"
#include "core/engine/simd/targets.hpp"

// In a build for debugging or with a sanitizer, Highway's shuffles would assert through its library, which is not
// linked.
#define HWY_IS_DEBUG_BUILD 0

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/pair_scans.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, kScanPadding>;
using Bins = hn::Rebind<std::int32_t, Doubles>;
constexpr std::size_t kDoubleWidth = hn::MaxLanes(Doubles());

/// Moves the lanes that a mask chooses to the front of a vector.
class Packer {
 public:
#if HWY_TARGET == HWY_AVX2
  // Highway 1.0's own Compress builds its table anew at every call here, which takes ten times as long as the rest.
  explicit Packer(hn::Mask<Doubles> chosen) {
    alignas(32) static constexpr auto kOrders = [] {
      std::array<std::array<std::int32_t, 8>, 16> orders{};
      for (std::size_t mask = 0; mask < orders.size(); ++mask) {
        for (std::int32_t half = 0, next = 0; half < 8; ++half) {
          if ((mask >> (half / 2) & 1U) != 0) orders[mask][next++] = half;
        }
      }
      return orders;
    }();
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(Doubles(), chosen, bits.data());
    order_ = kOrders[bits[0]].data();
  }

  [[nodiscard]] hn::Vec<Doubles> pack(hn::Vec<Doubles> values) const {
    const hn::Repartition<float, Doubles> halves;
    return hn::BitCast(Doubles(),
                       hn::TableLookupLanes(hn::BitCast(halves, values), hn::SetTableIndices(halves, order_)));
  }

 private:
  const std::int32_t* order_;
#else
  explicit Packer(hn::Mask<Doubles> chosen) : chosen_(chosen) {}

  [[nodiscard]] hn::Vec<Doubles> pack(hn::Vec<Doubles> values) const { return hn::Compress(values, chosen_); }

 private:
  hn::Mask<Doubles> chosen_;
#endif
};

template <std::size_t Axes, bool WithIndices>
std::size_t find_near_in(const ByAxis<const double> sites, std::span<const SiteRange> ranges,
                         const std::array<double, 3>& centre, double squared_reach, const ByAxis<double> steps,
                         double* indices) {
  const Doubles d;
  const auto reach = hn::Set(d, squared_reach);
  const hn::Vec<Doubles> from[]{hn::Set(d, centre[0]), hn::Set(d, centre[1]), hn::Set(d, centre[2])};
  std::size_t found = 0;
  for (const SiteRange range : ranges) {
    const auto end = hn::Set(d, range.end);
    auto index = hn::Add(hn::Iota(d, 0), hn::Set(d, range.begin));
    for (std::size_t k = range.begin; k < range.end; k += kDoubleWidth) {
      hn::Vec<Doubles> step[Axes];
      auto squared = hn::Zero(d);
      for (std::size_t axis = 0; axis < Axes; ++axis) {
        step[axis] = hn::Sub(hn::LoadU(d, sites[axis] + k), from[axis]);
        squared = axis == 0 ? hn::Mul(step[0], step[0]) : hn::Add(squared, hn::Mul(step[axis], step[axis]));
      }
      const auto is_near = hn::And(hn::Le(squared, reach), hn::Lt(index, end));
      // Packing in a register and storing all of it is much quicker than a compressing store on AMD's processors.
      const Packer packer(is_near);
      for (std::size_t axis = 0; axis < Axes; ++axis) hn::StoreU(packer.pack(step[axis]), d, steps[axis] + found);
      if constexpr (WithIndices) hn::StoreU(packer.pack(index), d, indices + found);
      found += hn::CountTrue(d, is_near);
      index = hn::Add(index, hn::Set(d, kDoubleWidth));
    }
  }
  return found;
}

std::size_t find_near(const ByAxis<const double>& sites, std::span<const SiteRange> ranges,
                      const std::array<double, 3>& centre, double squared_reach, const ByAxis<double>& steps,
                      double* indices) {
  const auto find = sites[2] == nullptr ? (indices == nullptr ? find_near_in<2, false> : find_near_in<2, true>)
                                        : (indices == nullptr ? find_near_in<3, false> : find_near_in<3, true>);
  return find(sites, ranges, centre, squared_reach, steps, indices);
}

template <std::size_t Axes>
void measure_steps_in(std::size_t count, const ByAxis<const double> steps, const BoxWeights box, double* distances,
                      double* weights) {
  const Doubles d;
  const auto one = hn::Set(d, 1);
  for (std::size_t k = 0; k < count; k += kDoubleWidth) {
    auto squared = hn::Zero(d);
    auto share = one;
    for (std::size_t axis = 0; axis < Axes; ++axis) {
      const auto step = hn::LoadU(d, steps[axis] + k);
      squared = hn::Add(squared, hn::Mul(step, step));
      share = hn::Mul(share, hn::Sub(one, hn::Mul(hn::Abs(step), hn::Set(d, box.per_side[axis]))));
    }
    hn::StoreU(hn::Sqrt(squared), d, distances + k);
    if (weights != nullptr) hn::StoreU(hn::Div(one, hn::Max(share, hn::Set(d, box.least_share))), d, weights + k);
  }
}

void measure_steps(std::size_t count, const ByAxis<const double>& steps, const BoxWeights& box, double* distances,
                   double* weights) {
  (steps[2] == nullptr ? measure_steps_in<2> : measure_steps_in<3>)(count, steps, box, distances, weights);
}

void locate_distances(std::size_t count, const double* distances, const BinScale& scale, std::int32_t* bins,
                      double* fractions) {
  const Doubles d;
  const auto per_unit = hn::Set(d, scale.per_unit);
  const auto shift = hn::Set(d, scale.shift);
  for (std::size_t k = 0; k < count; k += kDoubleWidth) {
    const auto position = hn::Add(hn::Mul(hn::LoadU(d, distances + k), per_unit), shift);
    const auto bin = hn::DemoteTo(Bins(), position);
    hn::StoreU(bin, Bins(), bins + k);
    if (fractions != nullptr) hn::StoreU(hn::Sub(position, hn::PromoteTo(d, bin)), d, fractions + k);
  }
}

void locate_roots(std::size_t count, const double* squares, const BinScale& scale, const double* limits,
                  std::int32_t* bins) {
  const Doubles d;
  const auto per_unit = hn::Set(d, scale.per_unit);
  const auto shift = hn::Set(d, scale.shift);
  for (std::size_t k = 0; k < count; k += kDoubleWidth) {
    const auto position = hn::Add(hn::Mul(hn::Sqrt(hn::LoadU(d, squares + k)), per_unit), shift);
    hn::StoreU(hn::DemoteTo(Bins(), hn::Min(position, hn::LoadU(d, limits + k))), Bins(), bins + k);
  }
}

/// Here the lanes hold the powers of one pair, because two pairs may lie in the same bin. `Extent` is the number of
/// channels, if the compiler is to know it.
template <std::size_t Extent>
void add_moments_of(std::size_t count, const std::int32_t* bins, const double* fractions,
                    std::span<const double* const, Extent> channels, double* HWY_RESTRICT sums) {
  // These are the powers of (u - 1/2) as cubics in u, with a row for each power of u.
  static constexpr double kCubics[4][kMomentsPerBin]{
      {1, -0.5, 0.25, -0.125}, {0, 1, -1, 0.75}, {0, 0, 1, -1.5}, {0, 0, 0, 1}};
  using Powers = hn::CappedTag<double, kMomentsPerBin>;
  const Powers d;
  for (std::size_t first = 0; first < kMomentsPerBin; first += hn::MaxLanes(Powers())) {
    hn::Vec<Powers> cubic[4];
    for (std::size_t k = 0; k < 4; ++k) cubic[k] = hn::LoadU(d, kCubics[k] + first);
    for (std::size_t k = 0; k < count; ++k) {
      const auto u = hn::Set(d, fractions[k]);
      const auto powers = hn::MulAdd(hn::MulAdd(hn::MulAdd(cubic[3], u, cubic[2]), u, cubic[1]), u, cubic[0]);
      double* place = sums + static_cast<std::size_t>(bins[k]) * (channels.size() + 1) * kMomentsPerBin + first;
      hn::StoreU(hn::Add(powers, hn::LoadU(d, place)), d, place);
      for (const double* values : channels) {
        place += kMomentsPerBin;
        hn::StoreU(hn::MulAdd(hn::Set(d, values[k]), powers, hn::LoadU(d, place)), d, place);
      }
    }
  }
}

void add_moments(std::size_t count, const std::int32_t* bins, const double* fractions,
                 std::span<const double* const> channels, double* sums) {
  if (channels.size() == 2) return add_moments_of(count, bins, fractions, channels.first<2>(), sums);
  add_moments_of(count, bins, fractions, channels, sums);
}

void lower_to_point(const NearestTable& table, SiteRange columns, SiteRange rows, double x, double y, double extra) {
  const Doubles d;
  const std::size_t stride = table.xs.size();
  const double* ys = table.ys;
  for (std::size_t column = columns.begin / kDoubleWidth * kDoubleWidth; column < columns.end; column += kDoubleWidth) {
    const auto across = hn::Sub(hn::LoadU(d, table.xs.data() + column), hn::Set(d, x));
    const auto part = hn::Add(hn::Mul(across, across), hn::Set(d, extra));
    double* place = table.squares + rows.begin * stride + column;
    for (std::size_t row = rows.begin; row < rows.end; ++row, place += stride) {
      const auto down = hn::Sub(hn::Set(d, ys[row]), hn::Set(d, y));
      hn::StoreU(hn::Min(hn::LoadU(d, place), hn::Add(part, hn::Mul(down, down))), d, place);
    }
  }
}

void multiply_neighbours(std::span<const NeighbourFactor> neighbours, const float* terms, const double* ratios,
                         double* HWY_RESTRICT products, double* HWY_RESTRICT losses) {
  const Doubles d;
  const hn::Rebind<float, Doubles> narrow;
  for (const NeighbourFactor neighbour : neighbours) {
    const auto ratio = hn::Set(d, ratios[neighbour.point]);
    double* row = losses + neighbour.bin * kLanes;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; lane += kDoubleWidth) {
      const auto product = hn::LoadU(d, products + lane);
      const auto loss = hn::Mul(product, hn::Mul(ratio, hn::PromoteTo(d, hn::LoadU(narrow, terms + lane))));
      hn::StoreU(hn::Sub(product, loss), d, products + lane);
      hn::StoreU(hn::Add(hn::LoadU(d, row + lane), loss), d, row + lane);
    }
    terms += kLanes;
  }
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

std::size_t find_near(const ByAxis<const double>& sites, std::span<const SiteRange> ranges,
                      const std::array<double, 3>& centre, double squared_reach, const ByAxis<double>& steps,
                      double* indices) {
  return MARKLAB_DISPATCH(find_near)(sites, ranges, centre, squared_reach, steps, indices);
}

void measure_steps(std::size_t count, const ByAxis<const double>& steps, const BoxWeights& box, double* distances,
                   double* weights) {
  MARKLAB_DISPATCH(measure_steps)(count, steps, box, distances, weights);
}

void locate_distances(std::size_t count, const double* distances, const BinScale& scale, std::int32_t* bins,
                      double* fractions) {
  MARKLAB_DISPATCH(locate_distances)(count, distances, scale, bins, fractions);
}

void locate_roots(std::size_t count, const double* squares, const BinScale& scale, const double* limits,
                  std::int32_t* bins) {
  MARKLAB_DISPATCH(locate_roots)(count, squares, scale, limits, bins);
}

void add_moments(std::size_t count, const std::int32_t* bins, const double* fractions,
                 std::span<const double* const> channels, double* sums) {
  MARKLAB_DISPATCH(add_moments)(count, bins, fractions, channels, sums);
}

void lower_to_point(const NearestTable& table, SiteRange columns, SiteRange rows, double x, double y, double extra) {
  MARKLAB_DISPATCH(lower_to_point)(table, columns, rows, x, y, extra);
}

void multiply_neighbours(std::span<const NeighbourFactor> neighbours, const float* terms, const double* ratios,
                         double* products, double* losses) {
  MARKLAB_DISPATCH(multiply_neighbours)(neighbours, terms, ratios, products, losses);
}

}  // namespace marklab::simd
#endif
