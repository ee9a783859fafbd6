#pragma once

// What a screen is given: the points of one or several slides or fields of view, and a way to read their marks a batch
// at a time, so that a slide need not fit in memory.

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "inference/pooled/block_sums.hpp"

namespace marklab {

struct SlideMark {
  std::string name;
  std::size_t entries = 0;  ///< The mark has at most this many values that are not 0.
  std::string control;      ///< This is the kind of control probe, or empty for any other mark.
  std::string problem;      ///< If the mark cannot be tested, this says why.
  /// If the sizes are totals of counts, and this mark is among them, it has this share of all counts.
  double share_of_total = 0;
};

/// The values of some marks, whose points are numbered through all parts in turn. Each span refers to `storage`.
struct MarkBatch {
  std::shared_ptr<const void> storage;
  std::vector<std::span<const PointValue>> marks;
};

struct Slide {
  std::vector<SlidePart> parts;
  std::vector<SlideMark> marks;
  /// Returns the values of the marks with these indices. It is called from one thread at a time.
  std::function<MarkBatch(std::span<const std::size_t> marks)> read;

  [[nodiscard]] std::size_t point_count() const {
    std::size_t count = 0;
    for (const SlidePart& part : parts) count += part.points.size();
    return count;
  }
};

}  // namespace marklab
