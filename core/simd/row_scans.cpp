#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "core/simd/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/row_scans.cpp"
#include <hwy/foreach_target.h>
// The order matters: this is compiled anew for each target.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kLanes / 2>;
constexpr std::size_t kWidth = hn::MaxLanes(Floats());
constexpr float kHuge = std::numeric_limits<float>::infinity();

using Counts = hn::RebindToUnsigned<Floats>;

HWY_INLINE hn::Vec<Counts> counted(hn::Vec<Counts> counts, hn::Mask<Floats> mask) {
  // AVX-512 adds under a mask in one step. Elsewhere a true lane of a mask is all ones, which is -1.
  if constexpr (kWidth == 16)
    return hn::IfThenElse(hn::RebindMask(Counts(), mask), hn::Add(counts, hn::Set(Counts(), 1)), counts);
  return hn::Sub(counts, hn::BitCast(Counts(), hn::VecFromMask(Floats(), mask)));
}

/// With the queries in the lanes, which suits many of them.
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
  if (4 * low.size() >= count) return count_for_many(values, count, low, high, above, reached);
  const Floats d;
  const std::size_t whole = count / kWidth * kWidth;
  const auto rest =
      whole == count ? hn::Set(d, -kHuge)
                     : hn::IfThenElse(hn::FirstN(d, count - whole), hn::LoadU(d, values + whole), hn::Set(d, -kHuge));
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

std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places) {
  const Floats d;
  std::size_t found = 0;
  for (std::size_t start = 0; start < count; start += 64) {
    std::uint64_t hits = 0;
    const auto look_at_block = [&](std::size_t first) HWY_ATTR {
#pragma GCC unroll 4
      for (std::size_t k = first; k < first + kLanes; k += kWidth) {
        std::array<std::uint8_t, 8> bytes{};
        const auto value = hn::Mul(hn::LoadU(d, values + start + k), hn::Set(d, sign));
        hn::StoreMaskBits(d, hn::Ge(value, hn::Set(d, threshold)), bytes.data());
        hits |= (bytes[0] | std::uint64_t{bytes[1]} << 8U) << k;
      }
    };
    look_at_block(0);
    if (start + kLanes < count) look_at_block(kLanes);
    if (count - start < 64) hits &= (std::uint64_t{1} << (count - start)) - 1;
    for (; hits != 0; hits &= hits - 1) places[found++] = start + std::countr_zero(hits);
  }
  return found;
}

RowSummary summarise_row(const float* values, const float* kept, std::size_t count) {
  const Floats d;
  auto least = hn::Set(d, kHuge);
  auto most = hn::Set(d, -kHuge);
  // Always kLanes partial sums, so that the total is the same at every width.
  HWY_ALIGN std::array<float, kLanes> sums{};
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    auto sum = hn::Zero(d);
    for (std::size_t k = lane; k < count; k += kLanes) {
      auto value = hn::LoadU(d, values + k);
      auto counts = hn::Gt(hn::LoadU(d, kept + k), hn::Zero(d));
      if (count - k < kWidth) {
        value = hn::IfThenElseZero(hn::FirstN(d, count - k), value);
        counts = hn::And(counts, hn::FirstN(d, count - k));
      }
      least = hn::Min(least, hn::IfThenElse(counts, value, hn::Set(d, kHuge)));
      most = hn::Max(most, hn::IfThenElse(counts, value, hn::Set(d, -kHuge)));
      sum = hn::Add(sum, value);
    }
    hn::Store(sum, d, sums.data() + lane);
  }
  float total = 0;
  for (const float sum : sums) total += sum;
  return {hn::GetLane(hn::MinOfLanes(d, least)), hn::GetLane(hn::MaxOfLanes(d, most)), total};
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

HWY_EXPORT(count_beyond);
HWY_EXPORT(select_tail);
HWY_EXPORT(summarise_row);

void count_beyond(const float* values, std::size_t count, std::span<const float> low, const float* high,
                  std::uint32_t* above, std::uint32_t* reached) {
  HWY_DYNAMIC_DISPATCH(count_beyond)(values, count, low, high, above, reached);
}

std::size_t select_tail(const float* values, std::size_t count, float sign, float threshold, std::uint32_t* places) {
  return HWY_DYNAMIC_DISPATCH(select_tail)(values, count, sign, threshold, places);
}

RowSummary summarise_row(const float* values, const float* kept, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(summarise_row)(values, kept, count);
}

}  // namespace marklab::simd
#endif
