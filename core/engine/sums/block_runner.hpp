#pragma once

#include <functional>
#include <memory>

#include "core/base/parallel.hpp"
#include "core/engine/sums/curve_block.hpp"

namespace marklab {

struct BlockList {
  std::size_t count;
  double bytes;  ///< Of each.
  std::function<std::unique_ptr<CurveBlock>(std::size_t)> make;
};

/// The memory that blocks may take at one time.
double block_budget();

/// Takes each block through all tiles, in their order. `advance` is told each further share of the work.
void run_blocks(const SmoothedPairs& pairs, bool ordered, const BlockList& blocks, const Progress& advance);

}  // namespace marklab
