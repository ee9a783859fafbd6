#include <array>

#include "core/simd/kernels.hpp"
#include "core/simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/pair_sums.cpp"
#include <hwy/foreach_target.h>
// The order matters: these are compiled anew for each target.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace marklab::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, kLanes / 2>;
using Vector = hn::Vec<Floats>;
constexpr std::size_t kWidth = hn::MaxLanes(Floats());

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
    return hn::Neg(hn::Expm1(d, hn::Neg(hn::Min(hn::Abs(hn::Sub(a, b)), hn::Set(d, 30)))));
  } else if constexpr (TermForm == Form::kEqual) {
    return hn::IfThenElseZero(hn::Eq(a, b), hn::Set(d, 1));
  } else {
    const hn::RebindToSigned<Floats> ints;
    const auto row = hn::Mul(hn::ConvertTo(ints, a), hn::ConvertTo(ints, beta));
    return hn::GatherIndex(d, lookup, hn::Add(row, hn::ConvertTo(ints, b)));
  }
}

/// Adds weight times term, for some channels and lanes of a run, into sums that stay in registers meanwhile.
template <std::size_t Channels, std::size_t Group, class Terms>
HWY_INLINE void sum_tile(const Terms& term_of, std::size_t count, const float* weights, const std::size_t* channel_rows,
                         float* HWY_RESTRICT sums) {
  const Floats d;
  Vector running[2 * Group];
#pragma GCC unroll 16
  for (auto& sum : running) sum = hn::Zero(d);
#pragma GCC unroll 2
  for (std::size_t pair = 0; pair < count; ++pair, weights += Channels) {
    const Vector values[2]{term_of(pair, 0), term_of(pair, kWidth)};
#pragma GCC unroll 16
    for (std::size_t k = 0; k < 2 * Group; ++k) {
      running[k] = hn::MulAdd(hn::Set(d, weights[k / 2]), values[k % 2], running[k]);
    }
  }
#pragma GCC unroll 16
  for (std::size_t k = 0; k < 2 * Group; ++k) {
    float* place = sums + channel_rows[k / 2] * kLanes + k % 2 * kWidth;
    hn::Store(hn::Add(hn::Load(d, place), running[k]), d, place);
  }
}

template <Form TermForm, std::size_t Channels>
HWY_NOINLINE void sum_runs(const PairBatch& batch, const Term& term, const float* HWY_RESTRICT table,
                           float* HWY_RESTRICT sums) {
  // With only 16 registers, eight channels go in two halves, and the second takes the terms that the first has kept.
  constexpr std::size_t kFirst = kWidth == 16 || HWY_ARCH_ARM_A64 || Channels <= 6 ? Channels : Channels / 2;
  const Floats d;
  constexpr std::size_t kPairsAhead = 128;
  const Vector beta = hn::Set(d, term.beta);
  HWY_ALIGN std::array<float, kLongestRun * 2 * kWidth> terms;
  const float* second_table = term.second_table != nullptr ? term.second_table : table;
  std::size_t begin = 0;
  for (const Run run : batch.runs) {
    const RowPair* pairs = batch.pairs + begin;
    const float* weights = batch.weights + begin * Channels;
    for (std::size_t k = 0; k < (run.end - begin) * Channels; k += 16)
      __builtin_prefetch(weights + kPairsAhead * Channels + k);
    for (std::size_t lane = 0; lane < kLanes; lane += 2 * kWidth) {
      const float* lanes = table + lane;
      const float* second_lanes = second_table + lane;
      const auto compute = [&](std::size_t pair, std::size_t offset) HWY_ATTR {
        const Vector value =
            combine<TermForm>(hn::Load(d, lanes + pairs[pair].first + offset),
                              hn::Load(d, second_lanes + pairs[pair].second + offset), beta, term.lookup);
        if constexpr (kFirst < Channels) hn::Store(value, d, terms.data() + pair * 2 * kWidth + offset);
        return value;
      };
      const auto recall = [&](std::size_t pair, std::size_t offset)
                              HWY_ATTR { return hn::Load(d, terms.data() + pair * 2 * kWidth + offset); };
      float* place = sums + run.row * kLanes + lane;
      sum_tile<Channels, kFirst>(compute, run.end - begin, weights, batch.channel_rows.data(), place);
      if constexpr (kFirst < Channels) {
        sum_tile<Channels, kFirst>(recall, run.end - begin, weights + kFirst, batch.channel_rows.data() + kFirst,
                                   place);
      }
    }
    begin = run.end;
  }
}

template <Form TermForm>
void sum_form(const PairBatch& batch, const Term& term, const float* table, float* sums) {
  switch (batch.channel_rows.size()) {
    case 1: return sum_runs<TermForm, 1>(batch, term, table, sums);
    case 2: return sum_runs<TermForm, 2>(batch, term, table, sums);
    case 3: return sum_runs<TermForm, 3>(batch, term, table, sums);
    case 4: return sum_runs<TermForm, 4>(batch, term, table, sums);
    case 6: return sum_runs<TermForm, 6>(batch, term, table, sums);
    default: return sum_runs<TermForm, 8>(batch, term, table, sums);
  }
}

void sum_pairs(const PairBatch& batch, const Term& term, const float* table, float* sums) {
  switch (term.form) {
    case Form::kProduct: return sum_form<Form::kProduct>(batch, term, table, sums);
    case Form::kBareProduct: return sum_form<Form::kBareProduct>(batch, term, table, sums);
    case Form::kSquaredGap: return sum_form<Form::kSquaredGap>(batch, term, table, sums);
    case Form::kLinear: return sum_form<Form::kLinear>(batch, term, table, sums);
    case Form::kRatio: return sum_form<Form::kRatio>(batch, term, table, sums);
    case Form::kEqual: return sum_form<Form::kEqual>(batch, term, table, sums);
    case Form::kLookup: return sum_form<Form::kLookup>(batch, term, table, sums);
  }
}

double spin_multiply_adds(std::size_t rounds) {
  const Floats d;
  Vector running[12];
  for (std::size_t k = 0; k < std::size(running); ++k) running[k] = hn::Set(d, static_cast<float>(k + rounds));
  const Vector factor = hn::Set(d, 0.5F);
  for (std::size_t round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (Vector& value : running) value = hn::MulAdd(value, factor, factor);
  }
  Vector total = hn::Zero(d);
  for (const Vector& value : running) total = hn::Add(total, value);
  // Each chain converges to 1, so this counts them, and no compiler can drop the loop.
  return static_cast<double>(rounds) * hn::GetLane(hn::SumOfLanes(d, total));
}

}  // namespace marklab::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace marklab::simd {

void sum_pairs(const PairBatch& batch, const Term& term, const float* table, float* sums) {
  MARKLAB_DISPATCH(sum_pairs)(batch, term, table, sums);
}

double spin_multiply_adds(std::size_t rounds) { return MARKLAB_DISPATCH(spin_multiply_adds)(rounds); }

}  // namespace marklab::simd
#endif
