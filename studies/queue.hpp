#pragma once

// The order in which a run does its missing replicates: replicate 1 of every cell, then replicate 2 of every cell, and
// so on. A study that is stopped early thus has about the same number of replicates in each cell.

#include <optional>

#include "studies/runner.hpp"

namespace marklab {

/// The tally and the options must outlive the queue. A copy goes on from the same position, independently.
class ReplicateQueue {
 public:
  ReplicateQueue(const Tally& done, const RunOptions& options) : done_(done), options_(options) {}

  /// Returns a record with only its cell and replicate set, or nothing if no replicate is left.
  std::optional<Record> next() {
    const Design& design = done_.design();
    while (position_ < design.planned()) {
      const auto cell = static_cast<std::uint32_t>(position_ % design.cells.size());
      const auto replicate = static_cast<std::uint32_t>(position_++ / design.cells.size() + 1);
      if (options_.shard.owner(design, cell, replicate) != options_.shard.index || done_.has(cell, replicate)) continue;
      if (!options_.wanted.empty() && replicate > options_.wanted[cell]) continue;
      if (options_.done_elsewhere == nullptr || !options_.done_elsewhere->has(cell, replicate))
        return Record{.cell = cell, .replicate = replicate};
    }
    return std::nullopt;
  }

  /// Counts the replicates that are left, by walking through all of them.
  [[nodiscard]] std::uint64_t remaining() const {
    std::uint64_t count = 0;
    for (ReplicateQueue copy = *this; copy.next();) ++count;
    return count;
  }

 private:
  const Tally& done_;
  const RunOptions& options_;
  std::uint64_t position_ = 0;
};

}  // namespace marklab
