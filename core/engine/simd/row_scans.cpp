// Kernels that count, select and sum the values in one row of a set of curves. The envelope tests use them to rank
// curves without sorting whole rows. kernels.hpp has the contracts.

#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/row_scans.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>
#include <numeric>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kLanes / 2>;
constexpr std::size_t kWidth = hn::MaxLanes(Floats());
constexpr float kFloatInfinity = std::numeric_limits<float>::infinity();

// With at least one query for this many values, count_beyond puts the queries in the lanes. With fewer it puts the
// values in the lanes, which costs a sum across the lanes for each query.
constexpr std::size_t kMostValuesPerQuery = 4;

// tail_threshold halves the range of the values this many times, with a pass over the values each time. Its callers
// need only a rough threshold.
constexpr int kBisections = 7;

using Counts = hn::RebindToUnsigned<Floats>;

/// Returns `counts` with 1 added in each lane where the mask is true.
HWY_INLINE hn::Vec<Counts> counted(hn::Vec<Counts> counts, hn::Mask<Floats> mask) {
  // AVX-512 adds under a mask in one step. Elsewhere a true lane of a mask is all ones, which is -1.
  if constexpr (kWidth == 16)
    return hn::IfThenElse(hn::RebindMask(Counts(), mask), hn::Add(counts, hn::Set(Counts(), 1)), counts);
  return hn::Sub(counts, hn::BitCast(Counts(), hn::VecFromMask(Floats(), mask)));
}

/// Does the work of count_beyond with a query in each lane, which is quicker when the queries are many.
void count_for_many(const float* values, std::size_t count, std::span<const float> low, const float* high,
                    std::uint32_t* above, std::uint32_t* reached) {
  const Floats d;
  for (std::size_t q = 0; q < low.size(); q += kWidth) {
    const auto from = hn::LoadU(d, low.data() + q);
    const auto to = hn::LoadU(d, high + q);
    auto over = hn::Zero(Counts());
    auto at_least = over;
#pragma GCC unroll 2
    for (std::size_t k = 0; k < count; ++k) {
      over = counted(over, hn::Gt(hn::Set(d, values[k]), to));
      at_least = counted(at_least, hn::Ge(hn::Set(d, values[k]), from));
    }
    hn::StoreU(over, Counts(), above + q);
    hn::StoreU(at_least, Counts(), reached + q);
  }
}

void count_beyond(const float* values, std::size_t count, std::span<const float> low, const float* high,
                  std::uint32_t* above, std::uint32_t* reached) {
  if (kMostValuesPerQuery * low.size() >= count) return count_for_many(values, count, low, high, above, reached);
  const Floats d;
  const std::size_t whole = count / kWidth * kWidth;
  const auto rest = whole == count ? hn::Set(d, -kFloatInfinity)
                                   : hn::IfThenElse(hn::FirstN(d, count - whole), hn::LoadU(d, values + whole),
                                                    hn::Set(d, -kFloatInfinity));
  for (std::size_t q = 0; q < low.size(); ++q) {
    const auto from = hn::Set(d, low[q]);
    const auto to = hn::Set(d, high[q]);
    auto over = counted(hn::Zero(Counts()), hn::Gt(rest, to));
    auto at_least = counted(hn::Zero(Counts()), hn::Ge(rest, from));
#pragma GCC unroll 4
    for (std::size_t k = 0; k < whole; k += kWidth) {
      const auto value = hn::LoadU(d, values + k);
      over = counted(over, hn::Gt(value, to));
      at_least = counted(at_least, hn::Ge(value, from));
    }
    above[q] = hn::GetLane(hn::SumOfLanes(Counts(), over));
    reached[q] = hn::GetLane(hn::SumOfLanes(Counts(), at_least));
  }
}

Outside count_outside(std::span<const float> values, float low, float high, Outside enough) {
  // Checking whether the counts are enough takes a slow sum across the lanes. So the first check comes after this many
  // values, and each further check after twice as many as the last.
  constexpr std::size_t kStretch = 128;
  const Floats d;
  auto below = hn::Zero(Counts());
  auto above = below;
  const auto count = [&](hn::Vec<Floats> value) HWY_ATTR {
    below = counted(below, hn::Lt(value, hn::Set(d, low)));
    above = counted(above, hn::Gt(value, hn::Set(d, high)));
  };
  const auto found = [&]() HWY_ATTR {
    return Outside{hn::GetLane(hn::SumOfLanes(Counts(), below)), hn::GetLane(hn::SumOfLanes(Counts(), above))};
  };
  std::size_t k = 0;
  for (std::size_t next_check = kStretch; k + kStretch <= values.size();) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kStretch; j += kWidth) count(hn::LoadU(d, values.data() + k + j));
    k += kStretch;
    if (k < next_check) continue;
    next_check *= 2;
    if (const Outside so_far = found(); so_far.below >= enough.below && so_far.above >= enough.above) return so_far;
  }
  for (; k < values.size(); k += kWidth)
    count(hn::IfThenElse(hn::FirstN(d, values.size() - k), hn::LoadU(d, values.data() + k),
                         hn::Set(d, std::numeric_limits<float>::quiet_NaN())));
  return found();
}

float tail_threshold(std::span<const float> values, std::size_t count) {
  const Floats d;
  const std::size_t whole = (values.size() - 1) / kWidth * kWidth;
  const auto inside = hn::FirstN(d, values.size() - whole);
  const auto last = hn::IfThenElse(inside, hn::LoadU(d, values.data() + whole), hn::Set(d, -kFloatInfinity));
  auto low = hn::IfThenElse(inside, last, hn::Set(d, kFloatInfinity));
  auto high = last;
  for (std::size_t k = 0; k < whole; k += kWidth) {
    low = hn::Min(low, hn::LoadU(d, values.data() + k));
    high = hn::Max(high, hn::LoadU(d, values.data() + k));
  }
  low = hn::MinOfLanes(d, low);
  high = hn::MaxOfLanes(d, high);
  if (values.size() <= count) return hn::GetLane(low);
  const hn::RebindToSigned<Floats> ints;
  const auto most = hn::Set(ints, static_cast<std::int32_t>(count));
  const auto half = hn::Set(d, 0.5F);
  for (int round = 0; round < kBisections; ++round) {
    const auto middle = hn::Add(hn::Mul(low, half), hn::Mul(high, half));
    auto above = counted(hn::Zero(Counts()), hn::Gt(last, middle));
    for (std::size_t k = 0; k < whole; k += kWidth)
      above = counted(above, hn::Gt(hn::LoadU(d, values.data() + k), middle));
    const auto is_low = hn::RebindMask(d, hn::Gt(hn::BitCast(ints, hn::SumOfLanes(Counts(), above)), most));
    low = hn::IfThenElse(is_low, middle, low);
    high = hn::IfThenElse(is_low, high, middle);
  }
  return hn::GetLane(high);
}

/// Does the work of select_tail for one side. Most blocks of kLanes values have nothing in the tail, and are skipped
/// after one comparison of their extremes.
template <bool Upper>
HWY_INLINE std::size_t select_side(const float* values, std::size_t count, float threshold, std::uint32_t* places) {
  const Floats d;
  const auto reaches = [&](hn::Vec<Floats> value) HWY_ATTR {
    return Upper ? hn::Ge(value, hn::Set(d, threshold)) : hn::Le(value, hn::Set(d, threshold));
  };
  std::size_t found = 0;
  for (std::size_t start = 0; start < count; start += kLanes) {
    auto outermost = hn::LoadU(d, values + start);
#pragma GCC unroll 8
    for (std::size_t k = kWidth; k < kLanes; k += kWidth) {
      const auto value = hn::LoadU(d, values + start + k);
      outermost = Upper ? hn::Max(outermost, value) : hn::Min(outermost, value);
    }
    const bool is_whole = start + kLanes <= count;
    if (is_whole && hn::AllFalse(d, reaches(outermost))) continue;
    std::uint32_t hits = 0;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kLanes; k += kWidth) {
      std::array<std::uint8_t, 8> bytes{};
      hn::StoreMaskBits(d, reaches(hn::LoadU(d, values + start + k)), bytes.data());
      hits |= (bytes[0] | std::uint32_t{bytes[1]} << 8U) << k;
    }
    if (!is_whole) hits &= (1U << (count - start)) - 1;
    for (; hits != 0; hits &= hits - 1) places[found++] = start + std::countr_zero(hits);
  }
  return found;
}

std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places) {
  return sign > 0 ? select_side<true>(values, count, threshold, places)
                  : select_side<false>(values, count, -threshold, places);
}

RowRange row_range(std::span<const float> values, const float* excluded) {
  const Floats d;
  hn::Vec<Floats> least[]{hn::Set(d, kFloatInfinity), hn::Set(d, kFloatInfinity)};
  hn::Vec<Floats> most[]{hn::Set(d, -kFloatInfinity), hn::Set(d, -kFloatInfinity)};
  const auto take = [&](std::size_t chain, hn::Vec<Floats> value, hn::Vec<Floats> penalty) HWY_ATTR {
    least[chain] = hn::Min(least[chain], hn::Add(value, penalty));
    most[chain] = hn::Max(most[chain], hn::Sub(value, penalty));
  };
  std::size_t k = 0;
#pragma GCC unroll 2
  for (; k + 2 * kWidth <= values.size(); k += 2 * kWidth) {
    take(0, hn::LoadU(d, values.data() + k), hn::LoadU(d, excluded + k));
    take(1, hn::LoadU(d, values.data() + k + kWidth), hn::LoadU(d, excluded + k + kWidth));
  }
  for (; k < values.size(); k += kWidth) {
    const auto inside = hn::FirstN(d, values.size() - k);
    take(0, hn::IfThenElseZero(inside, hn::LoadU(d, values.data() + k)),
         hn::IfThenElse(inside, hn::LoadU(d, excluded + k), hn::Set(d, kFloatInfinity)));
  }
  return {hn::GetLane(hn::MinOfLanes(d, hn::Min(least[0], least[1]))),
          hn::GetLane(hn::MaxOfLanes(d, hn::Max(most[0], most[1])))};
}

float row_sum(std::span<const float> values) {
  const Floats d;
  // There are always kLanes partial sums, so that the total is the same at every vector width.
  HWY_ALIGN std::array<float, kLanes> sums{};
  const std::size_t whole = values.size() / kLanes * kLanes;
  for (std::size_t start = 0; start < whole; start += kLanes) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kLanes; k += kWidth)
      hn::Store(hn::Add(hn::Load(d, sums.data() + k), hn::LoadU(d, values.data() + start + k)), d, sums.data() + k);
  }
  for (std::size_t k = whole; k < values.size(); ++k) sums[k - whole] += values[k];
  return std::accumulate(sums.begin(), sums.end(), 0.F);
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void count_beyond(const float* values, std::size_t count, std::span<const float> low, const float* high,
                  std::uint32_t* above, std::uint32_t* reached) {
  MARKLAB_DISPATCH(count_beyond)(values, count, low, high, above, reached);
}

std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places) {
  return MARKLAB_DISPATCH(select_tail)(values, count, sign, threshold, places);
}

Outside count_outside(std::span<const float> values, float low, float high, Outside enough) {
  return MARKLAB_DISPATCH(count_outside)(values, low, high, enough);
}

float tail_threshold(std::span<const float> values, std::size_t count) {
  return MARKLAB_DISPATCH(tail_threshold)(values, count);
}

RowRange row_range(std::span<const float> values, const float* excluded) {
  return MARKLAB_DISPATCH(row_range)(values, excluded);
}

float row_sum(std::span<const float> values) { return MARKLAB_DISPATCH(row_sum)(values); }

}  // namespace marklab::simd
#endif
