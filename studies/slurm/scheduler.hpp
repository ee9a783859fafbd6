#pragma once

// Wrappers for Slurm's commands sbatch, scancel, squeue and scontrol. None of them goes through a shell, so arguments
// need no quoting. An empty cluster name stands for the default cluster. A function that runs a command throws
// std::runtime_error if the command cannot be run or fails.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace marklab {

/// Returns whether sbatch is on the PATH.
bool slurm_is_installed();

struct JobId {
  std::string number;
  std::string cluster;
};

/// Submits a job. The last argument is the path of its script.
JobId sbatch(const std::vector<std::string>& arguments);
void scancel(const JobId& job);

/// Returns sbatch's options without --quiet, however it is spelt. That option hides the job's number, which marklab
/// needs. The user loses nothing by it, because marklab does not show what sbatch prints.
std::vector<std::string> without_quiet(const std::vector<std::string>& options);

/// Returns whether the options include --test-only, with which sbatch queues nothing.
bool only_tests(const std::vector<std::string>& options);

/// Returns the last value that the command-line `words` give to the option with the short form `letter` and the long
/// form `name`, such as "-M" and "--clusters". Returns nothing if the option is not there.
std::optional<std::string> sbatch_option(const std::vector<std::string>& words, const std::string& letter,
                                         const std::string& name);

/// Returns the clusters to which sbatch may send a job, given these options and the environment variables. The list is
/// empty if the job goes to the default cluster.
std::vector<std::string> requested_clusters(const std::vector<std::string>& sbatch_options);

/// Returns one more than the highest task number that an array may have, if its tasks count from 1. Throws InputError
/// if the cluster allows no arrays.
std::uint32_t max_array_size(const std::string& cluster);

/// A job, or one task of an array.
struct QueuedJob {
  JobId id;            ///< A task has the id of its array.
  std::uint32_t task;  ///< This is 0 for a job that is not part of an array.
  std::string state;   ///< The state is spelt as squeue prints it, such as "PENDING".
  std::string script;  ///< The script's path is relative to the job folder.
};

/// Returns the user's jobs whose scripts lie in `folder`, on the given clusters and the default one. Jobs are found by
/// their scripts, and not by stored job numbers, because that needs no Slurm accounting and cannot go stale. Throws if
/// any of the queues cannot be asked.
std::vector<QueuedJob> queued_jobs(const std::string& folder, std::vector<std::string> clusters);

}  // namespace marklab
