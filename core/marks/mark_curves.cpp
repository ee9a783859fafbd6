#include "core/marks/mark_curves.hpp"

#include <atomic>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

std::size_t block_count(const Labellings& labellings) { return (labellings.size() + simd::kLanes - 1) / simd::kLanes; }

double working_budget() { return std::min(1.9e9, usable_memory() / 3); }

/// One tile: each block of labellings is begun and finished while it is still in the cache.
void run_block_by_block(const PairPlan& plan, std::span<const MarkCurve> group, const Labellings& labellings,
                        std::span<CurveSet<float>> curves, const Progress& advance) {
  const auto tile = plan.tile(0, group[0].function.ordered);
  const std::size_t blocks = block_count(labellings);
  parallel_for(blocks, [&](std::size_t index) {
    LaneBlock block(plan, group, labellings, index);
    block.add(*tile);
    block.finish(curves);
    advance(1 / static_cast<double>(blocks));
  });
}

/// Many tiles: each passes through all blocks while it is in the cache, and the next ones are found meanwhile.
void run_tile_by_tile(const PairPlan& plan, std::span<const MarkCurve> group, const Labellings& labellings,
                      std::span<CurveSet<float>> curves, const Progress& advance) {
  const std::size_t total = block_count(labellings);
  const auto at_once =
      static_cast<std::size_t>(std::max(1.0, working_budget() / LaneBlock::bytes(plan, group, labellings.points())));
  const std::size_t abreast = (current_threads() + 7) / 8;
  for (std::size_t first = 0; first < total; first += at_once) {
    std::vector<std::optional<LaneBlock>> blocks(std::min(at_once, total - first));
    parallel_for(blocks.size(), [&](std::size_t k) { blocks[k].emplace(plan, group, labellings, first + k); });
    std::vector<std::shared_ptr<const BinnedPairs>> ready;
    for (std::size_t found = 0; found < plan.tile_count() || !ready.empty();) {
      std::vector<std::shared_ptr<const BinnedPairs>> next(std::min(abreast, plan.tile_count() - found));
      parallel_for(next.size() + blocks.size(), [&](std::size_t task) {
        if (task < next.size()) {
          next[task] = plan.tile(found + task, group[0].function.ordered);
          return;
        }
        for (const auto& tile : ready) blocks[task - next.size()]->add(*tile);
      });
      advance(static_cast<double>(ready.size() * blocks.size()) / static_cast<double>(plan.tile_count() * total));
      found += next.size();
      ready = std::move(next);
    }
    parallel_for(blocks.size(), [&](std::size_t k) { blocks[k]->finish(curves); });
  }
}

/// How many of the wanted to run together. They then share their shuffles and their pass over the pairs.
std::size_t group_size(const PairPlan& plan, std::span<const MarkCurve> wanted, const Labellings& labellings) {
  const auto curve_bytes = static_cast<double>(sizeof(float) * plan.weightings() * plan.defined().size() *
                                               CurveSet<float>::stride_for(labellings.size()));
  require_memory(curve_bytes + LaneBlock::bytes(plan, wanted.first(1), labellings.points()),
                 "Lower permutations or r_count");
  std::size_t size = 1;
  for (; size < wanted.size() && wanted[size].function.ordered == wanted[0].function.ordered; ++size) {
    const double blocks = static_cast<double>(std::min<std::size_t>(block_count(labellings), 32)) *
                          LaneBlock::bytes(plan, wanted.first(size + 1), labellings.points());
    const double curves = static_cast<double>(size + 1) * curve_bytes;
    if (plan.tile_count() == 1 ? curves > 1e7 : curves > 2e8 || blocks > working_budget()) break;
  }
  return size;
}

}  // namespace

void mark_curves(const PairPlan& plan, std::span<const MarkCurve> wanted, const Labellings& labellings,
                 const CurveSink& sink, const Progress& progress) {
  std::atomic<double> done = 0;
  for (std::size_t first = 0; first < wanted.size();) {
    const auto group = wanted.subspan(first, group_size(plan, wanted.subspan(first), labellings));
    std::vector<CurveSet<float>> curves;
    for (const MarkCurve& curve : group) {
      for (std::size_t w = 0; w < plan.weightings(); ++w) {
        curves.emplace_back(plan.defined().size(), labellings.size(), Ties{kTieMargin, curve.function.typical_size});
      }
    }
    const auto advance = [&](double share) {
      if (progress) progress(done += share * static_cast<double>(group.size()) / static_cast<double>(wanted.size()));
    };
    (plan.tile_count() == 1 ? run_block_by_block : run_tile_by_tile)(plan, group, labellings, curves, advance);
    parallel_for(curves.size(),
                 [&](std::size_t k) { sink(first + k / plan.weightings(), k % plan.weightings(), curves[k]); });
    first += group.size();
  }
}

}  // namespace marklab
