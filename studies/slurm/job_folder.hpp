#pragma once

// A study that runs on Slurm keeps its state in the folder OUTPUT.slurm: a frozen copy of the study, the job scripts,
// the logs, and a results file for each shard. The jobs read only the frozen copy, so later edits of the study file do
// not reach them. Every file in the folder has a single writer. docs/clusters.md describes the folder for users.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "studies/runner.hpp"
#include "studies/slurm/scheduler.hpp"

namespace marklab {

class JobFolder {
 public:
  static constexpr const char* kMergeScript = "merge.sh";

  /// `output` is the study's results file. Neither that file nor the folder need exist, and nothing is created.
  explicit JobFolder(const std::string& output);

  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string file(const std::string& name) const { return path_ + "/" + name; }

  /// Returns the path of the frozen copy. It is a results file with the study, its data files, and the replicates that
  /// were done before the submission.
  [[nodiscard]] std::string frozen() const { return file("frozen.h5"); }
  [[nodiscard]] std::string shard_file(std::uint32_t shard) const;
  [[nodiscard]] std::vector<std::string> shard_files() const;

  /// How the shards are spread over job arrays. Slurm limits the size of an array, so there may be several. Each array
  /// numbers its tasks from 1, and a shard's number is its task's number plus the array's offset.
  struct Layout {
    std::uint32_t shards;
    std::uint32_t per_array;
  };

  /// Returns the layout of the last submission, or nothing if there was none or its record cannot be read.
  [[nodiscard]] std::optional<Layout> layout() const;

  /// Returns the names of the clusters, apart from the default one, that may hold this folder's jobs.
  [[nodiscard]] std::vector<std::string> clusters() const;
  void set_clusters(const std::vector<std::string>& clusters) const;

  /// Returns this folder's jobs in the queues of the default cluster, of `clusters()` and of `also`. Throws
  /// std::runtime_error if any of those queues cannot be asked.
  [[nodiscard]] std::vector<QueuedJob> jobs(const std::vector<std::string>& also = {}) const;

  /// Returns the results files that hold finished replicates of this design: the output or the frozen copy, and the
  /// shards. Throws InputError if the output or a shard is unreadable or holds another study, or if this release must
  /// not add to one of the files.
  [[nodiscard]] std::vector<std::string> earlier_results(const Design& design) const;

  /// Prepares a new submission: moves all finished replicates into the output, removes the shards' files, and writes
  /// the frozen copy and the layout. `force` discards the finished replicates instead. The caller must make sure that
  /// no job is in the queue. Throws if another process is writing the output or a shard.
  void freeze(const Study& study, Layout layout, bool force) const;

  /// Returns the name of the script for the array with this offset.
  static std::string array_script(std::uint32_t offset);

  /// Returns the path of a task's log within the folder. Pass "%a" as the task to get the pattern for sbatch.
  static std::string log_name(std::uint32_t offset, const std::string& task);

  /// Counts the finished replicates in the output and in the shards, without merging them.
  [[nodiscard]] Tally progress() const;

  /// Maps the number of each shard that is among `jobs` to its Slurm state, such as "RUNNING".
  static std::map<std::uint32_t, std::string> shard_states(const std::vector<QueuedJob>& jobs);

  /// Does the work of one array task: runs the shard's missing replicates of the frozen study into the shard's file.
  /// Throws InputError if the submission has no such shard, and otherwise what `run_study` throws.
  void run_shard(std::uint32_t shard, RunOptions options, bool allow_scripts) const;

  /// Does the work of the merge job: merges the frozen copy and the shards into the output, and returns its tally.
  [[nodiscard]] Tally gather() const;

  /// Returns whether the output holds as many finished replicates as `progress`, which comes from `progress()`.
  [[nodiscard]] bool is_merged(const Tally& progress) const;

 private:
  std::string output_;
  std::string path_;
};

/// Returns, for each shard, whether it has replicates left to do. Shards count from 1, so element 0 is unused.
std::vector<bool> unfinished_shards(const Tally& tally, std::uint32_t shards);

}  // namespace marklab
