// The pair loop for sparse marks, and the weighted sum of rows that goes with it. Each point has a bit for every lane
// in which its value is not 0. The AND of two points' bits gives the few lanes in which their product must be added.
// kernels.hpp has the contracts.

#include <algorithm>
#include <array>
#include <bit>

#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/sparse_sums.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// For each pair of a run, the words of bits for the lanes in which neither point's value is 0.
struct CommonLanes {
  HWY_ALIGN std::array<std::uint64_t, kLongestRun * kSparseWords> lanes;
  std::array<std::uint16_t, kLongestRun * kSparseWords> pending;  ///< The indices of the words that are not 0.
};

/// Fills `common` for the pairs of one run, and returns the number of pending words.
HWY_INLINE std::size_t find_common_lanes(std::span<const RowPair> pairs, const SparsePoint* points,
                                         CommonLanes& common) {
  using Words = hn::CappedTag<std::uint64_t, kSparseWords>;
  // `found` has 64 bits, one for each word of this many pairs.
  constexpr std::size_t kPairsPerMask = 64 / kSparseWords;
  const Words d;
  std::size_t count = 0;
  for (std::size_t start = 0; start < pairs.size(); start += kPairsPerMask) {
    std::uint64_t found = 0;
    for (std::size_t pair = std::min(start + kPairsPerMask, pairs.size()); pair-- > start;) {
      const std::uint64_t* first = points[pairs[pair].first / kLanes].lanes.data();
      const std::uint64_t* second = points[pairs[pair].second / kLanes].lanes.data();
      found <<= kSparseWords;
      for (std::size_t word = 0; word < kSparseWords; word += hn::MaxLanes(d)) {
        const auto both = hn::And(hn::Load(d, first + word), hn::Load(d, second + word));
        hn::Store(both, d, common.lanes.data() + pair * kSparseWords + word);
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(d, hn::Not(hn::Eq(both, hn::Zero(d))), bytes.data());
        found |= std::uint64_t{bytes[0]} << word;
      }
    }
    for (; found != 0; found &= found - 1) common.pending[count++] = start * kSparseWords + std::countr_zero(found);
  }
  return count;
}

void sum_sparse_pairs(const TileView& tile, const SparsePoint* points, const float* values, float* HWY_RESTRICT sums,
                      std::size_t row_size, std::size_t stride) {
  using Channels = hn::CappedTag<float, kMostChannels>;
  const Channels d;
  const std::size_t channels = tile.channel_rows.size();
  // The loop always handles kMostChannels channels, and multiplies the weights of the surplus channels by 0.
  HWY_ALIGN std::array<float, kMostChannels> used{};
  std::fill_n(used.begin(), channels, 1);
  constexpr std::size_t kWeightsPerCacheLine = 16;
  CommonLanes common;
  std::size_t begin = 0;
  for (const Run run : tile.runs) {
    const RowPair* pairs = tile.pairs + begin;
    const float* weights = tile.weights + begin * channels;
    float* row = sums + run.row * row_size;
    for (std::size_t k = 0; k < (run.end - begin) * channels; k += kWeightsPerCacheLine)
      __builtin_prefetch(weights + k);
    // Each round takes the lowest lane of every pending word. A loop over all lanes of one word would end at a point
    // that the processor cannot predict.
    for (std::size_t count = find_common_lanes({pairs, run.end - begin}, points, common); count > 0;) {
      std::size_t left = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t index = common.pending[k];
        const std::size_t pair = index / kSparseWords;
        const std::size_t word = index % kSparseWords;
        const std::uint64_t lanes = common.lanes[index];
        const std::uint64_t earlier = (lanes - 1) & ~lanes;
        common.lanes[index] = lanes & (lanes - 1);
        common.pending[left] = index;
        left += (lanes & (lanes - 1)) != 0 ? 1 : 0;
        const auto value = [&](std::uint32_t offset) HWY_ATTR {
          const SparsePoint& point = points[offset / kLanes];
          return values[point.starts[word] + hwy::PopCount(point.lanes[word] & earlier)];
        };
        const auto product = hn::Set(d, value(pairs[pair].first) * value(pairs[pair].second));
        float* place = row + (64 * word + hwy::PopCount(earlier)) * stride;
        for (std::size_t c = 0; c < kMostChannels; c += hn::MaxLanes(d)) {
          const auto weight = hn::Mul(hn::LoadU(d, weights + pair * channels + c), hn::Load(d, used.data() + c));
          hn::StoreU(hn::MulAdd(weight, product, hn::LoadU(d, place + c)), d, place + c);
        }
      }
      count = left;
    }
    begin = run.end;
  }
}

void sum_rows(std::span<const RowWeight> rows, const float* HWY_RESTRICT table, float* HWY_RESTRICT sums) {
  using Floats = hn::CappedTag<float, kLanes / 2>;
  constexpr std::size_t kWidth = hn::MaxLanes(Floats());
  const Floats d;
  std::fill_n(sums, kLanes, 0);
  for (std::size_t start = 0; start < rows.size(); start += kLongestRun) {
    hn::Vec<Floats> running[kLanes / kWidth];
#pragma GCC unroll 16
    for (auto& sum : running) sum = hn::Zero(d);
    for (const RowWeight entry : rows.subspan(start, std::min<std::size_t>(kLongestRun, rows.size() - start))) {
#pragma GCC unroll 8
      for (std::size_t k = 0; k < kLanes / kWidth; ++k)
        running[k] =
            hn::MulAdd(hn::Set(d, entry.weight), hn::Load(d, table + entry.row * kLanes + k * kWidth), running[k]);
    }
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kLanes / kWidth; ++k)
      hn::StoreU(hn::Add(hn::LoadU(d, sums + k * kWidth), running[k]), d, sums + k * kWidth);
  }
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void sum_sparse_pairs(const TileView& tile, const SparsePoint* points, const float* values, float* sums,
                      std::size_t row_size, std::size_t stride) {
  MARKLAB_DISPATCH(sum_sparse_pairs)(tile, points, values, sums, row_size, stride);
}

void sum_rows(std::span<const RowWeight> rows, const float* table, float* sums) {
  MARKLAB_DISPATCH(sum_rows)(rows, table, sums);
}

}  // namespace marklab::simd
#endif
