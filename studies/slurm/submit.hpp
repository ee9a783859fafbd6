#pragma once

// The work of `marklab submit`: it queues job arrays with a task for each shard, and a job that merges the shards.
// Submitting again is safe, and is the way to recover from failed jobs, because only the shards that are neither done
// nor in the queue are submitted.

#include <string>
#include <vector>

#include "studies/slurm/job_folder.hpp"

namespace marklab {

struct Submission {
  std::string program;  ///< The jobs run the marklab program at this path.
  std::uint32_t shards = 1;
  std::vector<std::string> sbatch_options;
  bool force = false;  ///< If true, the replicates that the output already holds are discarded.
  bool dry_run = false;
  std::optional<std::uint32_t> max_running;  ///< At most this many shards run at once.
};

struct Submitted {
  std::string message;  ///< Tells the user what was submitted, or what a dry run would submit.
  std::vector<std::string> warnings;
};

/// Queues the shards that are neither done nor queued, and a merge job after them. A dry run writes and submits
/// nothing. Throws InputError if sbatch is missing, or if the submission conflicts with the output or with jobs in the
/// queue. Throws std::runtime_error if Slurm cannot be asked or refuses an array. A refused merge job gives only a
/// warning.
Submitted submit_study(const Study& study, const JobFolder& folder, const Submission& submission);

/// Waits until none of the folder's jobs is in the queue, and then merges the shards if no job has done so. `waiting`
/// is called regularly, and may throw to stop. Throws std::runtime_error if the queue repeatedly cannot be asked.
void wait_for_jobs(const JobFolder& folder, const Progress& waiting);

}  // namespace marklab
