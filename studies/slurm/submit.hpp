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
};

/// Queues the shards that are neither done nor queued, and a merge after them. Returns an account of it.
std::string submit_study(const Study& study, const JobFolder& folder, const Submission& submission);

/// Returns when none of the folder's jobs is in the queue.
void wait_for_jobs(const JobFolder& folder);

}  // namespace marklab
