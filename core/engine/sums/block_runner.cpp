#include "core/engine/sums/block_runner.hpp"

#include <algorithm>
#include <vector>

namespace marklab {
namespace {

using TileList = std::vector<std::shared_ptr<const BinnedPairs>>;

// The blocks may take a third of the usable memory, which leaves room for the pairs and the finished curves. The fixed
// limit keeps a run from filling a large machine. A smaller budget means more passes over the pairs.
constexpr double kMostBytesOfAllBlocks = 2.3e9;
constexpr double kUsableMemoryPerBlockBudget = 3;

// When this many blocks share a pass, finding the pairs costs next to nothing beside summing them. A machine with many
// threads takes more blocks, so that each thread has several.
constexpr std::size_t kEnoughBlocks = 64;
constexpr std::size_t kBlocksPerThread = 4;

// One tile is found ahead for each this many threads, while the other threads sum the tiles that are ready.
constexpr std::size_t kThreadsPerTileAhead = 8;

// Making or finishing a block takes as much memory again. So only a seventh of the budget's blocks do so at a time.
constexpr double kBlocksPerBlockBeingMade = 7;

std::size_t count_that_fits(double budget, double bytes) {
  return static_cast<std::size_t>(std::max(1.0, budget / bytes));
}

/// Runs the blocks when all tiles are in memory. Each block is made, summed and finished while it is still in the
/// cache.
void run_block_by_block(const TileList& tiles, const BlockList& blocks, const Progress& advance) {
  parallel_waves(blocks.count, count_that_fits(block_budget(), blocks.bytes), [&](std::size_t index) {
    const auto block = blocks.make(index);
    for (const auto& tile : tiles) block->add(*tile);
    block->finish();
    advance(1 / static_cast<double>(blocks.count));
  });
}

/// Runs the blocks when the tiles must be made on demand. Each tile passes through many blocks before it is dropped,
/// and the next tiles are made meanwhile. If there are too many blocks to hold at once, the tiles are made again for
/// each further pass.
void run_tile_by_tile(const SmoothedPairs& pairs, bool ordered, const BlockList& list, const Progress& advance) {
  const std::size_t most = std::min(count_that_fits(block_budget(), list.bytes),
                                    std::max(kEnoughBlocks, kBlocksPerThread * current_threads()));
  const std::size_t passes = (list.count + most - 1) / most;
  const std::size_t tiles_ahead = (current_threads() + kThreadsPerTileAhead - 1) / kThreadsPerTileAhead;
  const std::size_t made_at_once = count_that_fits(block_budget() / kBlocksPerBlockBeingMade, list.bytes);
  for (std::size_t pass = 0; pass < passes; ++pass) {
    const std::size_t first = pass * list.count / passes;
    std::vector<std::unique_ptr<CurveBlock>> blocks((pass + 1) * list.count / passes - first);
    parallel_waves(blocks.size(), made_at_once, [&](std::size_t k) { blocks[k] = list.make(first + k); });
    TileList ready;
    for (std::size_t found = 0; found < pairs.tile_count() || !ready.empty();) {
      TileList next(std::min(tiles_ahead, pairs.tile_count() - found));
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

double block_budget() { return std::min(kMostBytesOfAllBlocks, usable_memory() / kUsableMemoryPerBlockBudget); }

void run_blocks(const SmoothedPairs& pairs, bool ordered, const BlockList& blocks, const Progress& advance) {
  if (pairs.tile_count() > 1 && !pairs.keeps_tiles(ordered)) return run_tile_by_tile(pairs, ordered, blocks, advance);
  TileList tiles;
  for (std::size_t k = 0; k < pairs.tile_count(); ++k) tiles.push_back(pairs.tile(k, ordered));
  run_block_by_block(tiles, blocks, advance);
}

}  // namespace marklab
