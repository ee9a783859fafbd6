#include "core/engine/sums/lane_block.hpp"

#include <cmath>
#include <set>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

using simd::kLanes;

// A sum moves to double precision after about this many runs. A larger number lets the rounding error grow, and a
// smaller number spends more time on moving the sums.
constexpr std::size_t kMostRecentRuns = 128;

template <class Visit>
void for_each_term(const TestFunction& function, const Visit& visit) {
  visit(function.main);
  for (const PairTerm& term : function.more) visit(term);
  if (function.distance_mean) visit(*function.distance_mean);
}

/// Returns the number to add to the codes in a term's table. The product a b + beta (a + b) equals
/// (a + beta) (b + beta) - beta^2, which takes one step in place of three. That costs two bits of precision, which a
/// curve with an offset can spare.
///
/// The choice depends on this function alone, and shifted codes get a table of their own. A curve is therefore the
/// same, to the last bit, whichever other curves are summed beside it.
float shift_of(const TestFunction& function, const PairTerm& term) {
  const bool may_shift = &term == &function.main && term.term.form == simd::Form::kProduct && !term.second &&
                         function.offset != 0 && std::abs(term.term.beta) <= kLargestShortcutBeta;
  return may_shift ? term.term.beta : 0;
}

/// Returns the quickest form of a term, once its codes have been shifted.
simd::Term simplified(simd::Term term, float shift) {
  if (term.form != simd::Form::kProduct || term.beta != shift) return term;
  term.form = simd::Form::kBareProduct;
  if (shift != 0) term.beta = -shift * shift;
  return term;
}

}  // namespace

double LaneBlock::bytes(const SmoothedPairs& pairs, std::span<const MarkCurve> curves, std::size_t points) {
  std::set<TableKey> tables;
  std::size_t floats = 0;
  for (const MarkCurve& curve : curves) {
    for_each_term(curve.function, [&](const PairTerm& term) {
      const bool is_new = tables.emplace(term.codes, shift_of(curve.function, term)).second;
      // A sum takes the room of three floats, because RunningSums may hold it as both a float and a double.
      floats += 3 * pairs.sum_rows() + (is_new ? points : 0) + (term.second ? points : 0);
    });
  }
  return static_cast<double>(floats * kLanes * sizeof(float));
}

LaneBlock::LaneBlock(CurveBatch& batch, std::size_t index) : batch_(batch), index_(index), sums_(batch.curves.size()) {
  const StageTimer timer(Stage::kPermute);
  LabellingBlock block(batch.labellings, index * kLanes);
  const std::size_t entries = batch.labellings.points() * kLanes;
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    if (batch.derivations[k]) continue;
    const auto table_of = [&](const Codes& codes, float shift) {
      const auto [table, is_new] = tables_.try_emplace({codes, shift}, entries);
      float* values = table->second.data();
      if (is_new) batch.curves[k].filler->fill(block, codes, values);
      if (is_new && shift != 0) {
        for (float& code : std::span(values, entries)) code += shift;
      }
      return values;
    };
    const TestFunction& function = batch.curves[k].function;
    for_each_term(function, [&](const PairTerm& term) {
      const float shift = shift_of(function, term);
      const simd::Term summed = &term == &function.main ? simplified(term.term, shift) : term.term;
      sums_[k].push_back({.term = summed,
                          .table = table_of(term.codes, shift),
                          .running = RunningSums(batch.pairs.sum_rows() * kLanes, kMostRecentRuns),
                          .shift = shift});
      if (term.second) sums_[k].back().term.second_table = table_of(term.second, 0);
    });
  }
}

void LaneBlock::add(const BinnedPairs& tile) {
  for (auto& terms : sums_) {
    for (Sums& sums : terms) batch_.pairs.add_pairs(tile, sums.term, sums.table, sums.running.destination_for(tile));
  }
}

void LaneBlock::finish() {
  const SmoothedPairs& pairs = batch_.pairs;
  const Buffer<float> means(pairs.node_rows() * kLanes);
  for (std::size_t curve = 0; curve < sums_.size(); ++curve) {
    if (batch_.derivations[curve]) continue;
    const TestFunction& function = batch_.curves[curve].function;
    float* main = sums_[curve][0].running.total();
    for (std::size_t term = 1; term <= function.more.size(); ++term) {
      const float* more = sums_[curve][term].running.total();
      for (std::size_t k = 0; k < pairs.sum_rows() * kLanes; ++k) main[k] += more[k];
    }
    for (std::size_t w = 0; w < pairs.weightings(); ++w) {
      pairs.take_means(w, main, means.data());
      batch_.held[curve][w].hold(index_, means.data());
      derive(curve, w, means.data());
      if (!function.distance_mean) continue;
      pairs.take_means(w, sums_[curve].back().running.total(), means.data());
      batch_.held[curve][pairs.weightings() + w].hold(index_, means.data());
    }
  }
}

/// Computes and stores the means of every curve that is derived from `curve`, whose own means are `base`.
void LaneBlock::derive(std::size_t curve, std::size_t weighting, const float* base) {
  for (std::size_t other = 0; other < sums_.size(); ++other) {
    const auto& found = batch_.derivations[other];
    if (!found || found->base != curve) continue;
    const Derivation derivation = *found;
    const std::size_t size = batch_.pairs.first_stage(weighting).rows * kLanes;
    const Buffer<float> means(size);
    for (std::size_t k = 0; k < size; ++k) means[k] = derivation.constant + derivation.factor * base[k];
    const float* codes = sums_[curve][0].table;
    const std::size_t entries = batch_.labellings.points() * kLanes;
    const Buffer<float> table(entries);
    std::transform(codes, codes + entries, table.data(),
                   [&, shift = sums_[curve][0].shift](float code) { return derivation.g(code - shift); });
    batch_.shares->add_means(weighting, table.data(), means.data());
    batch_.held[other][weighting].hold(index_, means.data());
  }
}

}  // namespace marklab
