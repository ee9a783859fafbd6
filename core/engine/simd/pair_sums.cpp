// The pair loop, which is usually the most costly stage of a test. It is compiled for each form of term and each
// number of channels, so that the inner loop keeps its sums in registers. kernels.hpp has the contracts.

#include <array>

#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/scan_kernels.hpp"
#include "core/engine/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/engine/simd/pair_sums.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h includes this file again for each target, and must come before Highway's other headers.
#include <hwy/cache_control.h>
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kLanes / 2>;
using Vector = hn::Vec<Floats>;
constexpr std::size_t kWidth = hn::MaxLanes(Floats());

// The gap of Form::kRatio is capped here. That changes no result, because 1 - exp(-30) is 1 in single precision.
constexpr float kLargestRatioGap = 30;

// Sums stay in registers for the next bin only after a run of at most this many pairs. A spline spans up to four bins,
// so a sum in a register then never has many more terms than kLongestRun.
constexpr std::uint32_t kLongestSlidingRun = kLongestRun / 4;

// If a row has more lanes than one pass can hold in registers, the pairs are read once for each part of the row. They
// are taken in stretches of about this many, so that the later passes find their data in the cache.
constexpr std::size_t kStretchWithSmallTable = 256;
constexpr std::size_t kStretchWithLargeTable = 1024;

template <Form TermForm>
HWY_INLINE Vector combine(Vector a, Vector b, Vector beta, const float* lookup) {
  const Floats d;
  if constexpr (TermForm == Form::kProduct) {
    return hn::MulAdd(beta, hn::Add(a, b), hn::Mul(a, b));
  } else if constexpr (TermForm == Form::kBareProduct) {
    return hn::MulAdd(a, b, beta);
  } else if constexpr (TermForm == Form::kSquaredGap) {
    return hn::Mul(hn::Sub(a, b), hn::Sub(a, b));
  } else if constexpr (TermForm == Form::kLinear) {
    return hn::MulAdd(beta, b, a);
  } else if constexpr (TermForm == Form::kRatio) {
    return hn::Neg(hn::Expm1(d, hn::Neg(hn::Min(hn::Abs(hn::Sub(a, b)), hn::Set(d, kLargestRatioGap)))));
  } else if constexpr (TermForm == Form::kEqual) {
    return hn::IfThenElseZero(hn::Eq(a, b), hn::Set(d, 1));
  } else {
    const hn::RebindToSigned<Floats> ints;
    const auto row = hn::Mul(hn::ConvertTo(ints, a), hn::ConvertTo(ints, beta));
    auto index = hn::Add(row, hn::ConvertTo(ints, b));
#if HWY_TARGET == HWY_AVX3 && HWY_COMPILER_GCC_ACTUAL
    // This keeps the index in one of the first 16 registers. Processors accept any, but Bochs does not, and the tests
    // need Bochs to run the released binaries with AVX-512.
    asm("" : "+x"(index.raw));
#endif
    return hn::GatherIndex(d, lookup, index);
  }
}

/// Adds weight times term over `runs`, whose first pair is at `begin`, for `Vectors` vectors of lanes.
///
/// The sums of a run are kept in registers, and are added to `sums` when the run ends. Neighbouring bins share all of
/// their splines but one. So after a short run only the sums of that one spline are stored, and the other sums slide
/// down by one place and carry on.
template <Form TermForm, std::size_t Channels, std::size_t Vectors>
HWY_NOINLINE void sum_lanes(const TileView& tile, std::span<const Run> runs, std::size_t begin, const Term& term,
                            const float* HWY_RESTRICT table, const float* HWY_RESTRICT second_table,
                            float* HWY_RESTRICT sums) {
  constexpr std::size_t kSums = Channels * Vectors;
  // One spline has a channel for each weighting. With splines, more than four channels mean two weightings.
  constexpr std::size_t kLeaving = (Channels > 4 ? 2 : 1) * Vectors;
  const Floats d;
  const Vector beta = hn::Set(d, term.beta);
  // These are local copies, which the compiler need not load again after each store.
  std::array<std::size_t, Channels> channel_starts{};
  for (std::size_t k = 0; k < Channels; ++k) channel_starts[k] = tile.channel_rows[k] * kLanes;
  const bool looks_ahead = tile.has_large_table;
  const RowPair* const pairs = tile.pairs;
  const RowPair* pair = pairs + begin;
  const float* weights = tile.weights + begin * Channels;
  Vector running[kSums];
#pragma GCC unroll 16
  for (auto& sum : running) sum = hn::Zero(d);
  for (const Run& run : runs) {
    const RowPair* end = pairs + run.end;
    float* const row = sums + run.row * kLanes;
    const bool slides =
        Channels > 2 && end - pair <= kLongestSlidingRun && &run != &runs.back() && (&run + 1)->row == run.row + 1;
    for (; pair != end; ++pair, weights += Channels) {
      if (looks_ahead) {
        hwy::Prefetch(table + pair[kLookAhead].first);
        hwy::Prefetch(second_table + pair[kLookAhead].second);
      }
      Vector values[Vectors];
#pragma GCC unroll 2
      for (std::size_t k = 0; k < Vectors; ++k)
        values[k] = combine<TermForm>(hn::Load(d, table + pair->first + k * kWidth),
                                      hn::Load(d, second_table + pair->second + k * kWidth), beta, term.lookup);
#pragma GCC unroll 16
      for (std::size_t k = 0; k < kSums; ++k)
        running[k] = hn::MulAdd(hn::Set(d, weights[k / Vectors]), values[k % Vectors], running[k]);
    }
    const auto set_aside = [&](std::size_t k, Vector sum) HWY_ATTR {
      float* place = row + channel_starts[k / Vectors] + k % Vectors * kWidth;
      hn::Store(hn::Add(hn::Load(d, place), sum), d, place);
    };
    if (slides) {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < kSums; ++k) {
        if (k < kLeaving) set_aside(k, running[k]);
        running[k] = k + kLeaving < kSums ? running[(k + kLeaving) % kSums] : hn::Zero(d);
      }
    } else {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < kSums; ++k) {
        set_aside(k, running[k]);
        running[k] = hn::Zero(d);
      }
    }
  }
}

template <Form TermForm, std::size_t Channels>
HWY_NOINLINE void sum_runs(const TileView& tile, const Term& term, const float* table, float* sums) {
  // AVX2 has 16 registers, which hold two vectors of sums for at most six channels. AVX-512 and 64-bit Arm have 32.
  constexpr std::size_t kVectors = kWidth == 16 || HWY_ARCH_ARM_A64 || Channels <= 6 ? 2 : 1;
  const std::size_t pairs_in_cache = tile.has_large_table ? kStretchWithLargeTable : kStretchWithSmallTable;
  const float* second_table = term.second_table != nullptr ? term.second_table : table;
  std::size_t begin = 0;
  for (auto rest = tile.runs; !rest.empty();) {
    std::size_t count = 1;
    while (count < rest.size() && rest[count].end - begin <= pairs_in_cache) ++count;
    const std::size_t end = rest[count - 1].end;
    for (std::size_t lane = 0; lane < kLanes; lane += kVectors * kWidth)
      sum_lanes<TermForm, Channels, kVectors>(tile, rest.first(count), begin, term, table + lane, second_table + lane,
                                              sums + lane);
    begin = end;
    rest = rest.subspan(count);
  }
}

template <Form TermForm>
void sum_form(const TileView& tile, const Term& term, const float* table, float* sums) {
  switch (tile.channel_rows.size()) {
    case 1: return sum_runs<TermForm, 1>(tile, term, table, sums);
    case 2: return sum_runs<TermForm, 2>(tile, term, table, sums);
    case 3: return sum_runs<TermForm, 3>(tile, term, table, sums);
    case 4: return sum_runs<TermForm, 4>(tile, term, table, sums);
    case 6: return sum_runs<TermForm, 6>(tile, term, table, sums);
    default: return sum_runs<TermForm, 8>(tile, term, table, sums);
  }
}

void sum_pairs(const TileView& tile, const Term& term, const float* table, float* sums) {
  switch (term.form) {
    case Form::kProduct: return sum_form<Form::kProduct>(tile, term, table, sums);
    case Form::kBareProduct: return sum_form<Form::kBareProduct>(tile, term, table, sums);
    case Form::kSquaredGap: return sum_form<Form::kSquaredGap>(tile, term, table, sums);
    case Form::kLinear: return sum_form<Form::kLinear>(tile, term, table, sums);
    case Form::kRatio: return sum_form<Form::kRatio>(tile, term, table, sums);
    case Form::kEqual: return sum_form<Form::kEqual>(tile, term, table, sums);
    case Form::kLookup: return sum_form<Form::kLookup>(tile, term, table, sums);
  }
}

template <Form TermForm>
void terms_of_form(const ScaledTerm& scaled, const float* table, std::size_t point,
                   std::span<const NeighbourFactor> neighbours, float* HWY_RESTRICT terms) {
  const Floats d;
  const Vector beta = hn::Set(d, scaled.term.beta);
  const Vector offset = hn::Set(d, scaled.offset);
  const Vector factor = hn::Set(d, scaled.factor);
  for (const NeighbourFactor neighbour : neighbours) {
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      const Vector term =
          combine<TermForm>(hn::Load(d, table + point * kLanes + lane),
                            hn::Load(d, table + neighbour.point * kLanes + lane), beta, scaled.term.lookup);
      hn::StoreU(hn::Max(hn::MulAdd(factor, term, offset), hn::Zero(d)), d, terms + lane);
    }
    terms += kLanes;
  }
}

void neighbour_terms(const ScaledTerm& scaled, const float* table, std::size_t point,
                     std::span<const NeighbourFactor> neighbours, float* terms) {
  using enum Form;
  constexpr std::array kByForm{terms_of_form<kProduct>, terms_of_form<kBareProduct>, terms_of_form<kSquaredGap>,
                               terms_of_form<kLinear>,  terms_of_form<kRatio>,       terms_of_form<kEqual>,
                               terms_of_form<kLookup>};
  static_assert(kByForm.size() == kFormCount);
  kByForm[static_cast<std::size_t>(scaled.term.form)](scaled, table, point, neighbours, terms);
}

double spin_multiply_adds(std::size_t rounds) {
  const Floats d;
  // The chains must be enough to hide the latency of a multiply-add, and few enough to fit in 16 registers.
  constexpr std::size_t kChains = 12;
  Vector running[kChains];
  for (std::size_t k = 0; k < std::size(running); ++k) running[k] = hn::Set(d, static_cast<float>(k + rounds));
  const Vector factor = hn::Set(d, 0.5F);
  for (std::size_t round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Vector& value : running) value = hn::MulAdd(value, factor, factor);
  }
  Vector total = hn::Zero(d);
  for (const Vector& value : running) total = hn::Add(total, value);
  // Every lane of every chain converges to 1, so the total counts the lanes. Using it keeps the compiler from dropping
  // the loop.
  return static_cast<double>(rounds) * hn::GetLane(hn::SumOfLanes(d, total));
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void sum_pairs(const TileView& tile, const Term& term, const float* table, float* sums) {
  MARKLAB_DISPATCH(sum_pairs)(tile, term, table, sums);
}

void neighbour_terms(const ScaledTerm& scaled, const float* table, std::size_t point,
                     std::span<const NeighbourFactor> neighbours, float* terms) {
  MARKLAB_DISPATCH(neighbour_terms)(scaled, table, point, neighbours, terms);
}

double spin_multiply_adds(std::size_t rounds) { return MARKLAB_DISPATCH(spin_multiply_adds)(rounds); }

}  // namespace marklab::simd
#endif
