#include "core/engine/sums/block_runner.hpp"

#include <algorithm>
#include <vector>

namespace marklab {
namespace {

using TileList = std::vector<std::shared_ptr<const BinnedPairs>>;

std::size_t count_that_fits(double budget, double bytes) {
  return static_cast<std::size_t>(std::max(1.0, budget / bytes));
}

/// The tiles are at hand: each block is begun and finished while it is still in the cache.
void run_block_by_block(const TileList& tiles, const BlockList& blocks, const Progress& advance) {
  parallel_waves(blocks.count, count_that_fits(block_budget(), blocks.bytes), [&](std::size_t index) {
    const auto block = blocks.make(index);
    for (const auto& tile : tiles) block->add(*tile);
    block->finish();
    advance(1 / static_cast<double>(blocks.count));
  });
}

/// Each tile passes through as many blocks as fit in memory, and the next ones are found meanwhile.
void run_tile_by_tile(const SmoothedPairs& pairs, bool ordered, const BlockList& list, const Progress& advance) {
  constexpr std::size_t kEnoughBlocks = 64;  // Finding the pairs then costs next to nothing.
  const std::size_t most =
      std::min(count_that_fits(block_budget(), list.bytes), std::max(kEnoughBlocks, 4 * current_threads()));
  const std::size_t passes = (list.count + most - 1) / most;
  const std::size_t abreast = (current_threads() + 7) / 8;
  // Making or finishing a block takes as much memory again.
  const std::size_t made_at_once = count_that_fits(block_budget() / 7, list.bytes);
  for (std::size_t pass = 0; pass < passes; ++pass) {
    const std::size_t first = pass * list.count / passes;
    std::vector<std::unique_ptr<CurveBlock>> blocks((pass + 1) * list.count / passes - first);
    parallel_waves(blocks.size(), made_at_once, [&](std::size_t k) { blocks[k] = list.make(first + k); });
    TileList ready;
    for (std::size_t found = 0; found < pairs.tile_count() || !ready.empty();) {
      TileList next(std::min(abreast, pairs.tile_count() - found));
      parallel_for(next.size() + blocks.size(), [&](std::size_t task) {
        if (task < next.size()) {
          next[task] = pairs.tile(found + task, ordered);
          return;
        }
        for (const auto& tile : ready) blocks[task - next.size()]->add(*tile);
      });
      advance(static_cast<double>(ready.size() * blocks.size()) / static_cast<double>(pairs.tile_count() * list.count));
      found += next.size();
      ready = std::move(next);
    }
    parallel_waves(blocks.size(), made_at_once, [&](std::size_t k) { std::exchange(blocks[k], nullptr)->finish(); });
  }
}

}  // namespace

double block_budget() { return std::min(2.3e9, usable_memory() / 3); }

void run_blocks(const SmoothedPairs& pairs, bool ordered, const BlockList& blocks, const Progress& advance) {
  if (pairs.tile_count() > 1 && !pairs.keeps_tiles(ordered)) return run_tile_by_tile(pairs, ordered, blocks, advance);
  TileList tiles;
  for (std::size_t k = 0; k < pairs.tile_count(); ++k) tiles.push_back(pairs.tile(k, ordered));
  run_block_by_block(tiles, blocks, advance);
}

}  // namespace marklab
