#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "studies/runner.hpp"
#include "studies/slurm/scheduler.hpp"

namespace marklab {

/// The folder beside an output that holds its cluster run: the frozen study, the scripts, the logs, and a results
/// file for each shard. Every file in it has one writer.
class JobFolder {
 public:
  static constexpr const char* kMergeScript = "merge.sh";

  explicit JobFolder(const std::string& output);

  [[nodiscard]] const std::string& output() const { return output_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string file(const std::string& name) const { return path_ + "/" + name; }

  /// A results file with the study, its data files, and what was done before the submission.
  [[nodiscard]] std::string frozen() const { return file("frozen.h5"); }
  [[nodiscard]] std::string shard_file(std::uint32_t shard) const;
  [[nodiscard]] std::vector<std::string> shard_files() const;

  /// The shards are cut into arrays of `per_array`, each of whose tasks count from 1.
  struct Plan {
    std::uint32_t shards;
    std::uint32_t per_array;
  };
  [[nodiscard]] std::optional<Plan> plan() const;

  /// The named clusters that may hold its jobs.
  [[nodiscard]] std::vector<std::string> clusters() const;
  void set_clusters(const std::vector<std::string>& clusters) const;

  /// Its jobs, there and on `also`. Throws if that cannot be known.
  [[nodiscard]] std::vector<QueuedJob> jobs(const std::vector<std::string>& also = {}) const;

  /// The files that hold finished work of this study. Refuses one that holds another.
  [[nodiscard]] std::vector<std::string> earlier_results(const Design& design) const;

  /// Moves all finished work into the output, and freezes this study. No job may be in the queue.
  void freeze(const Study& study, Plan plan, bool force) const;

  static std::string array_script(std::uint32_t offset);

  /// With `task` "%a", the pattern for sbatch.
  static std::string log_name(std::uint32_t offset, const std::string& task);

  /// All that is done, wherever it lies.
  [[nodiscard]] Tally progress() const;

  /// The state of each shard that is in the queue.
  static std::map<std::uint32_t, std::string> shard_states(const std::vector<QueuedJob>& jobs);

  /// What the jobs run.
  void run_shard(std::uint32_t shard, RunOptions options, bool allow_scripts) const;
  [[nodiscard]] Tally gather() const;

  /// Whether the output holds all that is done.
  [[nodiscard]] bool is_merged(const Tally& progress) const;

 private:
  std::string output_;
  std::string path_;
};

/// For each shard from 1, whether it has replicates left to do.
std::vector<bool> unfinished_shards(const Tally& tally, std::uint32_t shards);

}  // namespace marklab
