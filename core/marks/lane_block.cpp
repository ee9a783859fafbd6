#include "core/marks/lane_block.hpp"

#include <set>
#include <utility>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

using simd::kLanes;

constexpr std::size_t kMostRecentRuns = 512;  // Then the sums move to double precision, before rounding piles up.

template <class Visit>
void for_each_term(std::span<const MarkCurve> curves, const Visit& visit) {
  for (const MarkCurve& curve : curves) {
    visit(curve, curve.function.main);
    for (const PairTerm& term : curve.function.more) visit(curve, term);
    if (curve.function.local_mean) visit(curve, *curve.function.local_mean);
  }
}

}  // namespace

double LaneBlock::bytes(const PairPlan& plan, std::span<const MarkCurve> curves, std::size_t points) {
  std::set<Codes> tables;
  std::size_t floats = 0;
  for_each_term(curves, [&](const MarkCurve&, const PairTerm& term) {
    floats += 3 * plan.sum_rows() + (tables.insert(term.codes).second ? points : 0) + (term.second ? points : 0);
  });
  return static_cast<double>(floats * kLanes * sizeof(float));
}

LaneBlock::LaneBlock(const PairPlan& plan, std::span<const MarkCurve> curves, const Labellings& labellings,
                     std::size_t index)
    : plan_(plan), curves_(curves), first_lane_(index * kLanes) {
  const StageTimer timer(Stage::kPermute);
  LabellingBlock block(labellings, first_lane_);
  const std::size_t size = plan.sum_rows() * kLanes;
  for_each_term(curves, [&](const MarkCurve& curve, const PairTerm& term) {
    const auto table_of = [&](const Codes& codes) {
      const auto [table, is_new] = tables_.try_emplace(codes, labellings.points() * kLanes);
      if (is_new) curve.null->fill(block, codes, table->second.data());
      return table->second.data();
    };
    sums_.push_back({term.term, table_of(term.codes), Buffer<float>(size)});
    if (term.second) sums_.back().term.second_table = table_of(term.second);
  });

  for (Sums& sums : sums_) std::fill_n(sums.recent.data(), size, 0.F);
}

void LaneBlock::add(const BinnedPairs& tile) {
  if (recent_runs_ >= kMostRecentRuns) settle();
  for (Sums& sums : sums_) plan_.add_pairs(tile, sums.term, sums.table, sums.recent.data());
  recent_runs_ += tile.most_runs_in_a_bin;
}

void LaneBlock::settle() {
  for (Sums& sums : sums_) {
    sums.settled.resize(plan_.sum_rows() * kLanes);
    for (std::size_t k = 0; k < sums.settled.size(); ++k) sums.settled[k] += std::exchange(sums.recent[k], 0.F);
  }
  recent_runs_ = 0;
}

void LaneBlock::finish(std::span<CurveSet<float>> sets) {
  for (Sums& sums : sums_) {
    for (std::size_t k = 0; k < sums.settled.size(); ++k) {
      sums.recent[k] = static_cast<float>(sums.settled[k] + sums.recent[k]);
    }
  }
  auto sums = sums_.begin();
  auto set = sets.begin();
  for (const MarkCurve& curve : curves_) {
    const TestFunction& function = curve.function;
    const Sums& main = *sums++;
    for (const auto end = sums + std::ssize(function.more); sums != end; ++sums) {
      for (std::size_t k = 0; k < plan_.sum_rows() * kLanes; ++k) main.recent[k] += sums->recent[k];
    }
    for (std::size_t w = 0; w < plan_.weightings(); ++w, ++set) {
      plan_.smooth(w, main.recent.data(), set->row(0).data() + first_lane_, set->stride());
      if (!function.local_mean) continue;
      const Buffer<float> means(set->rows() * kLanes);
      plan_.smooth(w, sums->recent.data(), means.data(), kLanes);
      for (std::size_t k = 0; k < set->rows() * kLanes; ++k) {
        *(set->row(k / kLanes).data() + first_lane_ + k % kLanes) -= means[k] * means[k] * function.local_weight;
      }
    }
    if (function.local_mean) ++sums;
  }
}

}  // namespace marklab
