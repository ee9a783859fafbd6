#pragma once

// Takes blocks of labellings through the tiles of pairs, on all threads and within a budget of memory. Every block sees
// the tiles in the same order, so the sums do not depend on the number of threads or on the memory.

#include <functional>
#include <memory>

#include "core/base/parallel.hpp"
#include "core/engine/sums/curve_block.hpp"

namespace marklab {

/// Describes blocks that are made only when their turn comes.
struct BlockList {
  std::size_t count;
  double bytes;                                                  ///< The memory that one block takes.
  std::function<std::unique_ptr<CurveBlock>(std::size_t)> make;  ///< Makes the block of this index, on any thread.
};

/// Returns the bytes that all blocks together may take at one time.
double block_budget();

/// Makes each block, adds every tile to it, and finishes it. With `ordered`, the tiles list each pair in both
/// directions. `advance` is called, from any thread, with the share of the work that has been done since its last call.
/// An exception from a block or from `advance` is passed on.
void run_blocks(const SmoothedPairs& pairs, bool ordered, const BlockList& blocks, const Progress& advance);

}  // namespace marklab
