#pragma once

// Runs the replicates of a study that its results file lacks. Each finished replicate goes to the journal at once, and
// the results file is rewritten at the end, so a run can be stopped in any way and resumed. No result depends on the
// threads, the shards or such interruptions.

#include <string>

#include "core/base/parallel.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// One of `count` parts of a study, numbered from 1. A shard has every `count`-th replicate, counting on from one cell
/// into the next, so that all shards get the same mix of cells.
struct Shard {
  std::uint32_t index = 1;
  std::uint32_t count = 1;

  /// Submitting and `status` keep an entry for each shard, so an absurd number of shards is refused.
  static constexpr std::uint32_t kMost = 1'000'000;

  /// Returns the index of the shard that a replicate belongs to.
  [[nodiscard]] std::uint32_t owner(const Design& design, std::size_t cell, std::uint32_t replicate) const {
    return (cell * design.replicates + replicate - 1) % count + 1;
  }
};

struct RunOptions {
  Shard shard;
  bool force = false;                     ///< If true, whatever the output holds is discarded.
  const Tally* done_elsewhere = nullptr;  ///< The replicates that are done in this tally are skipped.
  Progress progress;
  std::function<bool()> should_stop;  ///< This is called often, and from any thread.
  /// If this names a results file, its replicates that lack tests are completed, and not run from the start.
  std::string partial_elsewhere;
  /// Unless this is empty, only the replicates from 1 to `wanted[cell]` of each cell are run.
  std::vector<std::uint32_t> wanted;
};

/// Runs the replicates that `output` lacks, and returns the tally of all that it then holds. Throws InputError if the
/// output holds another study or must not be added to, std::runtime_error if another process is writing it, and
/// Interrupted if `should_stop` returns true. Finished replicates are saved before an error or a stop is passed on.
Tally run_study(const Study& study, const std::string& output, const RunOptions& options);

}  // namespace marklab
