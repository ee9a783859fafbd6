#pragma once

#include <string>

#include "core/base/parallel.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// Every `count`-th replicate, running on from one cell into the next, so that all shards get the same mix.
struct Shard {
  std::uint32_t index = 1;
  std::uint32_t count = 1;

  static constexpr std::uint32_t kMost = 1'000'000;

  /// The shard, from 1, that a replicate belongs to.
  [[nodiscard]] std::uint32_t owner(const Design& design, std::size_t cell, std::uint32_t replicate) const {
    return (cell * design.replicates + replicate - 1) % count + 1;
  }
};

struct RunOptions {
  Shard shard;
  bool force = false;
  const Tally* done_elsewhere = nullptr;
  Progress progress;
  std::function<bool()> should_stop;  ///< Polled often, from any thread.
  std::string begun_elsewhere;        ///< A results file whose unfinished replicates are completed too.
  std::vector<std::uint32_t> wanted;  ///< If given, for each cell the count of its first replicates that are run.
};

/// Runs the replicates that `output` lacks, and returns all that it then holds. On any error or stop, what is
/// finished is saved first; a stop then throws Interrupted.
Tally run_study(const Study& study, const std::string& output, const RunOptions& options);

}  // namespace marklab
