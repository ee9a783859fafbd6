#pragma once

#include <optional>

#include "studies/runner.hpp"

namespace marklab {

/// The missing replicates, each number in all cells before the next, so that a partial study is an even one.
class Queue {
 public:
  Queue(const Tally& done, const RunOptions& options) : done_(done), options_(options) {}

  std::optional<Record> next() {
    const Design& design = done_.design();
    while (position_ < design.planned()) {
      const auto cell = static_cast<std::uint32_t>(position_ % design.cells.size());
      const auto replicate = static_cast<std::uint32_t>(position_++ / design.cells.size() + 1);
      if (options_.shard.owner(design, cell, replicate) != options_.shard.index || done_.has(cell, replicate)) continue;
      if (!options_.wanted.empty() && replicate > options_.wanted[cell]) continue;
      if (options_.done_elsewhere == nullptr || !options_.done_elsewhere->has(cell, replicate))
        return Record{cell, replicate};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t remaining() const {
    std::uint64_t count = 0;
    for (Queue copy = *this; copy.next();) ++count;
    return count;
  }

 private:
  const Tally& done_;
  const RunOptions& options_;
  std::uint64_t position_ = 0;
};

}  // namespace marklab
