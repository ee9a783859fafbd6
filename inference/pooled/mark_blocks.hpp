#pragma once

// A screen takes its marks in blocks, which share their shuffles, and reads the blocks in batches, which fit in memory.
// The blocks depend on the slide alone, so the memory cannot change a result.

#include <functional>
#include <span>
#include <vector>

#include "inference/pooled/slide.hpp"

namespace marklab {

/// Indices into a slide's marks.
using MarkList = std::vector<std::size_t>;

std::size_t entries_of(const Slide& slide, const MarkList& marks);

using BlockUse = std::function<void(const MarkList& block, std::span<const std::span<const PointValue>> values)>;

/// Calls `use` for each block in turn. A batch has at most `most_at_once` values, unless it is a single block.
void for_each_block(const Slide& slide, const MarkList& marks, std::size_t most_at_once, const BlockUse& use);

}  // namespace marklab
