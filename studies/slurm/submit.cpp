#include "studies/slurm/submit.hpp"

#include <filesystem>
#include <set>
#include <thread>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/data/text_table.hpp"
#include "studies/dry_run.hpp"
#include "studies/extension.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

// The wait for jobs that are ending is limited, because a job on a node that hangs can stay in that state for ever.
constexpr int kMostSecondsToSettle = 120;

// A dry run that cannot ask Slurm assumes arrays of this many tasks, which Slurm's default MaxArraySize allows.
constexpr std::uint32_t kDefaultTasksPerArray = 1000;

/// Returns the folder's jobs, after waiting for those that are about to end. A cancelled task stays in the queue while
/// it saves, and if it counted as queued, its shard would not be submitted again. A running merge job is awaited too.
std::vector<QueuedJob> settled_jobs(const JobFolder& folder, const std::vector<std::string>& clusters) {
  for (int second = 0;; ++second) {
    auto jobs = folder.jobs(clusters);
    const bool ending = std::any_of(jobs.begin(), jobs.end(), [](const QueuedJob& job) {
      return job.state == "COMPLETING" || (job.script == JobFolder::kMergeScript && job.state == "RUNNING");
    });
    if (!ending || second == kMostSecondsToSettle) return jobs;
    std::this_thread::sleep_for(std::chrono::seconds(1));
  }
}

/// Lists the tasks for sbatch's --array, as in "1-3,7". Task k, from 1 to `count`, is listed if shard `offset + k` is
/// wanted.
std::string task_ranges(const std::vector<bool>& wanted, std::uint32_t offset, std::uint32_t count) {
  std::vector<std::string> ranges;
  for (std::uint32_t task = 1; task <= count; ++task) {
    if (!wanted[offset + task]) continue;
    const std::uint32_t first = task;
    while (task < count && wanted[offset + task + 1]) ++task;
    ranges.push_back(first == task ? std::to_string(task) : fmt::format("{}-{}", first, task));
  }
  return join(ranges, ",");
}

/// Writes job scripts and queues them. In a dry run it only collects the text of the commands and scripts.
class Submitter {
 public:
  Submitter(const Study& study, const JobFolder& folder, const Submission& submission,
            const std::vector<QueuedJob>& queued)
      : study_(study), folder_(folder), submission_(submission) {
    for (const QueuedJob& job : queued) {
      cluster_ = job.id.cluster;
      if (job.script != JobFolder::kMergeScript) arrays_.insert(job.id.number);
    }
  }

  /// Queues the shards for which `wanted` is true, and returns the job numbers of the new arrays.
  std::vector<std::string> queue_shards(const std::vector<bool>& wanted, JobFolder::Layout layout) {
    const auto limit = submission_.max_running ? submission_.max_running : study_.max_running;
    std::vector<std::string> jobs;
    for (std::uint32_t offset = 0; offset < layout.shards; offset += layout.per_array) {
      const std::string tasks = task_ranges(wanted, offset, std::min(layout.per_array, layout.shards - offset));
      if (tasks.empty()) continue;
      std::vector options{"--array=" + tasks + (limit ? fmt::format("%{}", *limit) : "")};
      // Slurm applies the limit to each array separately, so with a limit each array waits for the earlier ones. A
      // dependency that the user gave is kept.
      const auto own = sbatch_option(submission_.sbatch_options, "-d", "--dependency");
      if (limit && has_arrays()) options.push_back(after_arrays() + (own ? "," + *own : ""));
      try {
        jobs.push_back(queue(JobFolder::array_script(offset), JobFolder::log_name(offset, "%a"), options,
                             fmt::format("--shard $(({} + SLURM_ARRAY_TASK_ID))", offset)));
      } catch (const std::runtime_error& error) {
        if (jobs.empty()) throw;
        fail<std::runtime_error>(
            "{}\nThe shards up to {} are queued as job {}. Once the queue has room, submit the study again to add the "
            "other shards",
            error.what(), offset, join(jobs));
      }
      arrays_.insert(jobs.back());
    }
    return jobs;
  }

  [[nodiscard]] bool has_arrays() const { return !arrays_.empty(); }
  std::string queue_merge() { return queue(JobFolder::kMergeScript, "logs/merge.log", {after_arrays()}, "--merge"); }
  [[nodiscard]] const std::string& dry_run_text() const { return dry_run_text_; }

 private:
  /// Returns the option that makes a job wait for all arrays so far. It uses afterany, so that a failed shard does not
  /// hold the job back.
  [[nodiscard]] std::string after_arrays() const {
    return "--dependency=afterany:" + join(std::vector(arrays_.begin(), arrays_.end()), ":");
  }

  /// Queues a script that runs `marklab job` with the arguments `job`, and returns its job number.
  std::string queue(const std::string& script, const std::string& log, const std::vector<std::string>& options,
                    const std::string& job) {
    const std::string text = fmt::format(
        "#!/bin/sh\nexec {} job {} {}\n", shell_quote(submission_.program), shell_quote(folder_.output()),
        job + (study_.scripts->names().empty() || script == JobFolder::kMergeScript ? "" : " --allow-scripts"));
    std::vector<std::string> arguments{"--job-name=marklab", "--ntasks=1", "--requeue", "--open-mode=append"};
    for (const auto& more : {study_.sbatch_options, without_quiet(submission_.sbatch_options), options}) {
      arguments.insert(arguments.end(), more.begin(), more.end());
    }
    // A job can wait only for jobs on its own cluster.
    if (!cluster_.empty()) arguments.push_back("--clusters=" + cluster_);
    arguments.insert(arguments.end(), {fmt::format("--output={}/{}", replace_all(folder_.path(), "%", "%%"), log),
                                       folder_.file(script)});
    if (submission_.dry_run) {
      for (std::string& argument : arguments) argument = shell_quote(argument);
      dry_run_text_ += fmt::format("sbatch {}\n{}\n", join(arguments, " "), text);
      return "JOB";
    }
    replace_file(folder_.file(script), text);
    const JobId id = sbatch(arguments);
    if (!id.cluster.empty()) folder_.set_clusters({cluster_ = id.cluster});
    return id.number;
  }

  const Study& study_;
  const JobFolder& folder_;
  const Submission& submission_;
  std::set<std::string> arrays_;
  std::string cluster_;
  std::string dry_run_text_;
};

/// Throws InputError unless this submission can join the jobs that are still in the queue on `cluster`.
void require_same_submission(const Study& study, const JobFolder& folder, const Submission& submission,
                             const std::string& cluster) {
  const Design frozen = ResultsFile(folder.frozen()).design();
  std::string difference = design_difference(frozen, study.design);
  if (difference.empty() &&
      (frozen.planned() != study.design.planned() || frozen.rates.size() != study.design.rates.size()))
    difference = "the study has grown";
  if (difference.empty() && folder.layout().value().shards != submission.shards)
    difference = "the number of shards differs";
  if (difference.empty() && submission.force) difference = "--force would discard their work";
  const auto asked = requested_clusters(submission.sbatch_options);
  if (difference.empty() && cluster.empty() && !asked.empty()) difference = "they are on another cluster";
  if (difference.empty()) return;
  fail("jobs for {} are still in the queue, and {}. Wait for them, or cancel them, and submit again", folder.output(),
       difference);
}

/// Returns the most tasks in an array that all these clusters accept, because sbatch may pick any of them.
std::uint32_t tasks_per_array(std::vector<std::string> clusters) {
  // scontrol can ask only one cluster at a time, so the default cluster stands in for "all".
  if (clusters.empty() || clusters[0] == "all") clusters = {""};
  std::uint32_t size = Shard::kMost;
  for (const std::string& cluster : clusters) size = std::min(size, max_array_size(cluster) - 1);
  return size;
}

}  // namespace

Submitted submit_study(const Study& study, const JobFolder& folder, const Submission& submission) {
  if (!slurm_is_installed() && !submission.dry_run) {
    fail(
        "sbatch was not found. Submit on a Slurm login node, and outside any container. With any other scheduler, run "
        "for I from 1 to {0}:\n"
        "  marklab run {1} --shard I/{0} --out shard-I.h5\nand then:\n  marklab merge shard-*.h5 --out {2}",
        submission.shards, shell_quote(study.source.name), shell_quote(folder.output()));
  }
  if (folder.path().find_first_of("\\\n") != std::string::npos) {
    fail("Slurm cannot keep logs under a path with a backslash or a line break. Choose another output");
  }
  if (sbatch_option(submission.sbatch_options, "-a", "--array"))
    fail("marklab sets sbatch's --array itself. To limit how many shards run at once, use {}",
         spelt("max_running", "N"));
  if (only_tests(submission.sbatch_options))
    fail(
        "sbatch's --test-only gives no job for the merge to wait for. To try the command without submitting anything, "
        "use {}",
        spelt("dry_run"));
  Submitted result;
  if (sbatch_option(submission.sbatch_options, "-o", "--output"))
    result.warnings.push_back("sbatch's --output is ignored: the logs go to " + folder.file("logs"));
  std::optional<WriterLock> lock;
  if (!submission.dry_run) lock.emplace(folder.path());
  std::vector<QueuedJob> jobs;
  JobFolder::Layout layout{.shards = submission.shards, .per_array = kDefaultTasksPerArray};
  const auto clusters = requested_clusters(submission.sbatch_options);
  std::string caveat;
  try {
    jobs = settled_jobs(folder, clusters);
    layout.per_array = tasks_per_array(clusters);
  } catch (const std::runtime_error& error) {
    if (!submission.dry_run) {
      fail<std::runtime_error>(
          "{}\nSo it is unknown whether jobs for {} still run, and nothing was changed. Try again later{}",
          error.what(), folder.output(),
          folder.clusters().empty()
              ? ""
              : ", or remove " + folder.file("clusters") + " if the cluster that it names is gone");
    }
    caveat = "Slurm could not be asked, so this plan assumes an empty queue and the default MaxArraySize.\n";
  }
  if (!jobs.empty()) {
    require_same_submission(study, folder, submission, jobs[0].id.cluster);
    layout = folder.layout().value();
  } else if (!submission.dry_run) {
    folder.freeze(study, layout, submission.force);
    // The clusters are recorded before sbatch runs, because it may queue a job and yet never answer.
    folder.set_clusters(clusters);
  }

  const auto files =
      submission.dry_run && !submission.force ? folder.earlier_results(study.design) : std::vector<std::string>();
  const Tally done = submission.dry_run ? preview_progress(study.design, files, submission.force) : folder.progress();
  if (submission.dry_run) foresee_failure(study, done, {});
  auto wanted = unfinished_shards(done, layout.shards);
  const auto queued = JobFolder::shard_states(jobs);
  for (const auto& entry : queued) wanted.at(entry.first) = false;
  std::string merge;
  for (const QueuedJob& job : jobs) {
    if (job.script != JobFolder::kMergeScript) continue;
    if (std::count(wanted.begin(), wanted.end(), true) == 0) {
      merge = job.id.number;
    } else if (!submission.dry_run) {
      scancel(job.id);  // The old merge job would not wait for the new shards.
    }
  }
  Submitter submitter(study, folder, submission, jobs);
  const auto arrays = submitter.queue_shards(wanted, layout);
  try {
    if (merge.empty() && submitter.has_arrays()) merge = submitter.queue_merge();
  } catch (const std::runtime_error& error) {
    result.warnings.push_back(fmt::format(
        "The merge job was refused ({}). Once the shards have ended, `marklab status` or this command merges them.",
        error.what()));
  }

  if (submission.dry_run)
    return {submitter.dry_run_text() + caveat + "This was a dry run: nothing was written or submitted.\n"};
  if (merge.empty() && !submitter.has_arrays())
    return {fmt::format("Nothing to submit: {} is complete.\n", folder.output())};
  std::string& message = result.message;
  message = arrays.empty() ? "Nothing new to submit.\n"
                           : fmt::format("Submitted shards {} of {} as job {}.\n",
                                         describe_numbers(layout.shards, [&](std::uint32_t k) { return wanted[k]; }),
                                         layout.shards, join(arrays));
  if (!queued.empty()) message += fmt::format("Still in the queue: {}.\n", counted(queued.size(), "shard"));
  if (!merge.empty()) message += fmt::format("Job {} will merge them. ", merge);
  message += fmt::format("Logs go to {}.\nFollow it with: marklab status {}\n", folder.file("logs"),
                         shell_quote(folder.output()));
  return result;
}

void wait_for_jobs(const JobFolder& folder, const Progress& waiting) {
  // The pause between queries, in seconds, starts short so that a quick study returns soon. It grows so that a long
  // wait does not burden Slurm's controller.
  constexpr double kFirstPause = 0.5;
  constexpr double kPauseGrowth = 1.1;
  constexpr double kLongestPause = 30;
  // A busy controller sometimes fails to answer, so only this many failures in a row end the wait.
  constexpr int kMostFailures = 5;
  int failures = 0;
  for (double pause = kFirstPause;; pause = std::min(kPauseGrowth * pause, kLongestPause)) {
    try {
      if (folder.jobs().empty()) break;
      failures = 0;
    } catch (const std::runtime_error&) {
      if (++failures == kMostFailures) throw;
    }
    // The pause is slept in tenths of a second, so that `waiting` can stop it promptly.
    for (int tenths = 0; tenths < 10 * pause; ++tenths) {
      waiting(0);
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
  }
  if (!folder.is_merged(folder.progress())) static_cast<void>(folder.gather());
}

}  // namespace marklab
