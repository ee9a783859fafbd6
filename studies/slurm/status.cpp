#include "studies/slurm/status.hpp"

#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "studies/slurm/job_folder.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

// Failed shards mostly share one cause, so a few logs are enough, and thousands would bury the rest of the status.
constexpr std::size_t kMostLogsNamed = 10;

/// Lists the shards by their state. `jobs` has no value if the queue could not be asked.
std::string describe_shards(const JobFolder& folder, JobFolder::Layout layout, const Tally& tally,
                            const std::optional<std::vector<QueuedJob>>& jobs) {
  const auto states = JobFolder::shard_states(jobs.value_or(std::vector<QueuedJob>()));
  const auto unfinished = unfinished_shards(tally, layout.shards);
  std::vector<std::string> state_of(layout.shards + 1);
  std::map<std::string, std::size_t> counts;
  std::string logs;
  for (std::uint32_t shard = 1; shard <= layout.shards; ++shard) {
    state_of[shard] = !unfinished[shard]
                          ? "done"
                          : (states.contains(shard) ? lower(states.at(shard)) : (jobs ? "failed" : "unknown"));
    if (++counts[state_of[shard]] > kMostLogsNamed || state_of[shard] != "failed") continue;
    const std::uint32_t offset = (shard - 1) / layout.per_array * layout.per_array;
    const std::string log = folder.file(JobFolder::log_name(offset, std::to_string(shard - offset)));
    logs += fmt::format("Shard {} failed or was cancelled. Its log{}: {}\n", shard,
                        fs::exists(log) ? "" : ", if it had started", log);
  }
  std::string text;
  for (const auto& entry : counts) {
    text += fmt::format("Shards {}: {} of {} ({})\n", entry.first, entry.second, layout.shards,
                        describe_numbers(layout.shards, [&](std::uint32_t k) { return state_of[k] == entry.first; }));
  }
  return text + logs + (logs.empty() ? "" : "Submit the study again to run what is missing.\n");
}

/// Merges the shards if no job is left to do so. Returns a sentence on the state of the merge, or "" if there is
/// nothing to say.
std::string finish_merge(const JobFolder& folder, const Tally& tally, const std::vector<QueuedJob>& jobs) {
  const bool merge_queued =
      std::any_of(jobs.begin(), jobs.end(), [](const QueuedJob& job) { return job.script == JobFolder::kMergeScript; });
  if (!jobs.empty() && !merge_queued)
    return "No merge job is queued. `marklab status` merges the shards once they have ended.\n";
  if (folder.is_merged(tally)) return "";
  if (merge_queued) return "The merge job will bring the shards' results into the output.\n";
  try {
    const WriterLock against_submitting(folder.path());
    static_cast<void>(folder.gather());
  } catch (const std::exception& error) {
    fail<std::runtime_error>("the shards of {} have ended, and could not be merged: {}", folder.output(), error.what());
  }
  return "No job had merged the shards' results into the output, so this command has merged them.\n";
}

}  // namespace

std::string check_status(const std::string& output) {
  const JobFolder folder(output);
  const auto layout = folder.layout();
  // The queue is asked before the files are read. A shard that ends in between then counts as done, and not as failed.
  std::optional<std::vector<QueuedJob>> jobs;
  std::string queue_error;
  try {
    if (layout) jobs = folder.jobs(requested_clusters({}));
  } catch (const std::runtime_error& error) {
    queue_error = printable(error.what());
  }
  const Tally tally = folder.progress();
  std::string text = fmt::format("{}: {} of {} replicates are done; the study is {}.\n", output, tally.done(),
                                 tally.design().planned(), tally.complete() ? "complete" : "partial");
  if (layout) {
    text += describe_shards(folder, *layout, tally, jobs);
    // Once every shard is done, no job can add anything.
    if (jobs || tally.complete()) return text + finish_merge(folder, tally, jobs.value_or(std::vector<QueuedJob>()));
    return text +
           fmt::format("Slurm did not say which jobs are queued, so unfinished shards may still be running ({}).\n",
                       queue_error);
  }
  if (tally.complete()) return text;
  for (const std::string& line : tally.describe_missing()) text += printable(line) + '\n';
  return text + (WriterLock::is_held(output) ? "A run is still at work on this study.\n"
                                             : "Run the study again to finish it.\n");
}

}  // namespace marklab
