#pragma once

#include <string>
#include <vector>

#include "studies/slurm/job_folder.hpp"

namespace marklab {

struct Submission {
  std::string program;  ///< The marklab that the jobs run.
  std::uint32_t shards = 1;
  std::vector<std::string> sbatch_options;
  bool force = false;
  bool dry_run = false;
  std::optional<std::uint32_t> max_running;  ///< Shards at once.
};

struct Submitted {
  std::string account;
  std::vector<std::string> warnings;
};

/// Queues the shards that are neither done nor queued, and a merge after them.
Submitted submit_study(const Study& study, const JobFolder& folder, const Submission& submission);

/// Returns when none of the folder's jobs is in the queue, and the shards are merged. `waiting` may throw to stop.
void wait_for_jobs(const JobFolder& folder, const Progress& waiting);

}  // namespace marklab
