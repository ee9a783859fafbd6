#include "studies/slurm/status.hpp"

#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "studies/slurm/job_folder.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

std::string describe_shards(const JobFolder& folder, JobFolder::Plan plan, const Tally& tally,
                            const std::optional<std::vector<QueuedJob>>& jobs) {
  const auto states = JobFolder::shard_states(jobs.value_or(std::vector<QueuedJob>()));
  const auto unfinished = unfinished_shards(tally, plan.shards);
  std::vector<std::string> state_of(plan.shards + 1);
  std::map<std::string, std::size_t> counts;
  std::string logs;
  for (std::uint32_t shard = 1; shard <= plan.shards; ++shard) {
    state_of[shard] = !unfinished[shard]
                          ? "done"
                          : (states.contains(shard) ? lower(states.at(shard)) : (jobs ? "failed" : "unknown"));
    if (++counts[state_of[shard]] > 10 || state_of[shard] != "failed") continue;
    const std::uint32_t offset = (shard - 1) / plan.per_array * plan.per_array;
    const std::string log = folder.file(JobFolder::log_name(offset, std::to_string(shard - offset)));
    logs += fmt::format("Shard {} failed or was cancelled. Its log{}: {}\n", shard,
                        fs::exists(log) ? "" : ", if it had started", log);
  }
  std::string text;
  for (const auto& entry : counts) {
    text += fmt::format("Shards {}: {} of {} ({})\n", entry.first, entry.second, plan.shards,
                        describe_numbers(plan.shards, [&](std::uint32_t k) { return state_of[k] == entry.first; }));
  }
  return text + logs + (logs.empty() ? "" : "Submit the study again to run what is missing.\n");
}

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
  return "No job had merged the shards' results into the output, so that was done now.\n";
}

}  // namespace

std::string check_status(const std::string& output) {
  const JobFolder folder(output);
  const auto plan = folder.plan();
  // The queue is asked first: a shard that ends in between then counts as done, not as failed.
  std::optional<std::vector<QueuedJob>> jobs;
  std::string silence;
  try {
    if (plan) jobs = folder.jobs(requested_clusters({}));
  } catch (const std::runtime_error& error) {
    silence = printable(error.what());
  }
  const Tally tally = folder.progress();
  std::string text = fmt::format("{}: {} of {} replicates are done; the study is {}.\n", output, tally.done(),
                                 tally.design().planned(), tally.complete() ? "complete" : "partial");
  if (plan) {
    text += describe_shards(folder, *plan, tally, jobs);
    // Once every shard is done, no job can add anything.
    if (jobs || tally.complete()) return text + finish_merge(folder, tally, jobs.value_or(std::vector<QueuedJob>()));
    return text +
           fmt::format("The queue could not be asked, so unfinished shards may still be running ({}).\n", silence);
  }
  if (tally.complete()) return text;
  for (const std::string& line : tally.describe_missing()) text += printable(line) + '\n';
  return text + (WriterLock::is_held(output) ? "A run is at work on it.\n" : "Run the study again to finish it.\n");
}

}  // namespace marklab
