#include "core/marks/lane_block.hpp"

#include <cmath>
#include <set>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

using simd::kLanes;
constexpr std::size_t kMostRecentRuns = 128;

template <class Visit>
void for_each_term(const TestFunction& function, const Visit& visit) {
  visit(function.main);
  for (const PairTerm& term : function.more) visit(term);
  if (function.local_mean) visit(*function.local_mean);
}

}  // namespace

double LaneBlock::bytes(const PairPlan& plan, std::span<const MarkCurve> curves, std::size_t points) {
  std::set<Codes> tables;
  std::size_t floats = 0;
  for (const MarkCurve& curve : curves) {
    for_each_term(curve.function, [&](const PairTerm& term) {
      floats += 3 * plan.sum_rows() + (tables.insert(term.codes).second ? points : 0) + (term.second ? points : 0);
    });
  }
  return static_cast<double>(floats * kLanes * sizeof(float));
}

LaneBlock::LaneBlock(CurveGroup& group, std::size_t index) : group_(group), index_(index), sums_(group.curves.size()) {
  const StageTimer timer(Stage::kPermute);
  LabellingBlock block(group.labellings, index * kLanes);
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    if (group.derivations[k]) continue;
    const auto table_of = [&](const Codes& codes) {
      const auto [table, is_new] = tables_.try_emplace(codes, group.labellings.points() * kLanes);
      if (is_new) group.curves[k].null->fill(block, codes, table->second.data());
      return table->second.data();
    };
    for_each_term(group.curves[k].function, [&](const PairTerm& term) {
      sums_[k].push_back({term.term, table_of(term.codes), {group.plan.sum_rows() * kLanes, kMostRecentRuns}});
      if (term.second) sums_[k].back().term.second_table = table_of(term.second);
    });
  }
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    if (!group.derivations[k]) simplify_product(group.curves[k].function, sums_[k][0]);
  }
}

// a b + beta (a + b) is (a + beta) (b + beta) - beta^2, which takes one step in place of three. A curve that has an
// offset can spare the two bits that this costs.
void LaneBlock::simplify_product(const TestFunction& function, Sums& sums) {
  const float beta = sums.term.beta;
  const bool may_shift = function.offset != 0 && std::abs(beta) <= kLargestShortcutBeta && others_bear_shift(sums);
  if (sums.term.form != simd::Form::kProduct || (beta != 0 && !may_shift)) return;
  sums.term.form = simd::Form::kBareProduct;
  if (beta == 0) return;
  sums.term.beta = -beta * beta;
  sums.shift = beta;
  for (float& code : std::span(sums.table, group_.labellings.points() * kLanes)) code += beta;
}

/// A squared gap keeps its value, and among many pairs the lost bits average out.
bool LaneBlock::others_bear_shift(const Sums& shifted) const {
  constexpr std::uint64_t kManyPairs = 1'000'000;
  for (const auto& terms : sums_) {
    for (const Sums& sums : terms) {
      if (sums.table != shifted.table && sums.term.second_table != shifted.table) continue;
      if (sums.term.second_table != nullptr) return false;
      if (&sums != &shifted && (sums.term.form != simd::Form::kSquaredGap || group_.plan.pair_count() < kManyPairs))
        return false;
    }
  }
  return true;
}

void LaneBlock::add(const BinnedPairs& tile) {
  for (auto& terms : sums_) {
    for (Sums& sums : terms) group_.plan.add_pairs(tile, sums.term, sums.table, sums.running.open(tile));
  }
}

void LaneBlock::finish() {
  const PairPlan& plan = group_.plan;
  const Buffer<float> means(plan.node_rows() * kLanes);
  for (std::size_t curve = 0; curve < sums_.size(); ++curve) {
    if (group_.derivations[curve]) continue;
    const TestFunction& function = group_.curves[curve].function;
    float* main = sums_[curve][0].running.total();
    for (std::size_t term = 1; term <= function.more.size(); ++term) {
      const float* more = sums_[curve][term].running.total();
      for (std::size_t k = 0; k < plan.sum_rows() * kLanes; ++k) main[k] += more[k];
    }
    for (std::size_t w = 0; w < plan.weightings(); ++w) {
      plan.take_means(w, main, means.data());
      group_.held[curve][w].hold(index_, means.data());
      derive(curve, w, means.data());
      if (!function.local_mean) continue;
      plan.take_means(w, sums_[curve].back().running.total(), means.data());
      group_.held[curve][plan.weightings() + w].hold(index_, means.data());
    }
  }
}

/// Gives their means to the curves whose base this one is.
void LaneBlock::derive(std::size_t curve, std::size_t weighting, const float* base) {
  for (std::size_t other = 0; other < sums_.size(); ++other) {
    const auto& found = group_.derivations[other];
    if (!found || found->base != curve) continue;
    const Derivation derivation = *found;
    const std::size_t size = group_.plan.first_stage(weighting).rows * kLanes;
    const Buffer<float> means(size);
    for (std::size_t k = 0; k < size; ++k) means[k] = derivation.constant + derivation.factor * base[k];
    const float* codes = sums_[curve][0].table;
    const std::size_t entries = group_.labellings.points() * kLanes;
    const Buffer<float> table(entries);
    std::transform(codes, codes + entries, table.data(),
                   [&, shift = sums_[curve][0].shift](float code) { return derivation.g(code - shift); });
    group_.shares->add_means(weighting, table.data(), means.data());
    group_.held[other][weighting].hold(index_, means.data());
  }
}

}  // namespace marklab
