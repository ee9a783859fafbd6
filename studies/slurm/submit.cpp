#include "studies/slurm/submit.hpp"

#include <filesystem>
#include <set>
#include <thread>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/write/text_table.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

/// A cancelled task lingers while it saves. Counting it as queued would leave its shard undone.
std::vector<QueuedJob> settled_jobs(const JobFolder& folder) {
  for (int second = 0;; ++second) {
    auto jobs = queued_jobs(folder.path());
    const bool ending = std::any_of(jobs.begin(), jobs.end(), [](const QueuedJob& job) {
      return job.state == "COMPLETING" || (job.script == JobFolder::kMergeScript && job.state == "RUNNING");
    });
    if (!ending || second == 120) return jobs;
    std::this_thread::sleep_for(std::chrono::seconds(1));
  }
}

/// Writes scripts and queues them, or in a dry run only tells of them.
class Submitter {
 public:
  Submitter(const Study& study, const JobFolder& folder, const Submission& submission)
      : study_(study), folder_(folder), submission_(submission) {}

  /// Returns the arrays' job numbers.
  std::vector<std::string> queue_shards(const std::vector<bool>& wanted, JobFolder::Plan plan) {
    std::vector<std::string> jobs;
    for (std::uint32_t offset = 0; offset < plan.shards; offset += plan.per_array) {
      const std::uint32_t count = std::min(plan.per_array, plan.shards - offset);
      std::vector<std::string> ranges;
      for (std::uint32_t task = 1; task <= count; ++task) {
        if (!wanted[offset + task]) continue;
        const std::uint32_t first = task;
        while (task < count && wanted[offset + task + 1]) ++task;
        ranges.push_back(first == task ? std::to_string(task) : fmt::format("{}-{}", first, task));
      }
      if (ranges.empty()) continue;
      jobs.push_back(queue(JobFolder::array_script(offset), JobFolder::log_name(offset, "%a"),
                           "--array=" + join(ranges, ","),
                           fmt::format("--shard $(({} + SLURM_ARRAY_TASK_ID))", offset)));
    }
    return jobs;
  }

  /// After any end of the shards, so that a failed one does not hold back the others' results.
  std::string queue_merge(const std::set<std::string>& after) {
    return queue(JobFolder::kMergeScript, "logs/merge.log",
                 "--dependency=afterany:" + join(std::vector(after.begin(), after.end()), ":"), "--merge");
  }

  [[nodiscard]] const std::string& account() const { return account_; }

 private:
  std::string queue(const std::string& script, const std::string& log, const std::string& option,
                    const std::string& job) {
    const std::string text = fmt::format("#!/bin/sh\nexec {} job {} {}\n", shell_quote(submission_.program),
                                         shell_quote(folder_.output()), job);
    std::vector<std::string> arguments{"--job-name=marklab", "--ntasks=1", "--requeue", "--open-mode=append"};
    arguments.insert(arguments.end(), study_.sbatch_options.begin(), study_.sbatch_options.end());
    arguments.insert(arguments.end(), submission_.sbatch_options.begin(), submission_.sbatch_options.end());
    arguments.insert(
        arguments.end(),
        {option, fmt::format("--output={}/{}", replace_all(folder_.path(), "%", "%%"), log), folder_.file(script)});
    if (!submission_.dry_run) {
      replace_file(folder_.file(script), text);
      return sbatch(arguments);
    }
    for (std::string& argument : arguments) argument = shell_quote(argument);
    account_ += fmt::format("sbatch {}\n{}\n", join(arguments, " "), text);
    return "JOB";
  }

  const Study& study_;
  const JobFolder& folder_;
  const Submission& submission_;
  std::string account_;
};

void require_same_submission(const Study& study, const JobFolder& folder, const Submission& submission) {
  const Design frozen = ResultsFile(folder.frozen()).design();
  std::string difference = design_difference(frozen, study.design);
  if (difference.empty() && frozen.planned() != study.design.planned())
    difference = "the replicates or scenarios differ";
  if (difference.empty() && folder.plan().value().shards != submission.shards)
    difference = "the number of shards differs";
  if (difference.empty() && submission.force) difference = "--force would discard their work";
  if (difference.empty()) return;
  fail("jobs for {} are still in the queue, and {}. Wait for them, or cancel them, and submit again", folder.output(),
       difference);
}

/// What a real submission would find done, without changing anything.
Tally preview_progress(const Study& study, const JobFolder& folder, bool force) {
  Tally tally(study.design);
  auto files = folder.shard_files();
  files.push_back(folder.output());
  for (const std::string& file : files) {
    if (extendable_design(file, study.design, force))
      ResultsFile(file).read(study.design, [&](const Record& record) { tally.add(record); });
  }
  return tally;
}

}  // namespace

std::string submit_study(const Study& study, const JobFolder& folder, const Submission& submission) {
  if (!slurm_is_installed() && !submission.dry_run) {
    fail(
        "sbatch was not found, so this is no Slurm login node. With any other scheduler, run for I from 1 to {0}:\n"
        "  marklab run {1} --shard I/{0} --out shard-I.h5\nand then:\n  marklab merge shard-*.h5 --out {2}",
        submission.shards, shell_quote(study.source.name), shell_quote(folder.output()));
  }
  if (folder.path().find_first_of("\\\n") != std::string::npos) {
    fail("Slurm cannot keep logs under a path with a backslash or a line break. Choose another output");
  }
  std::optional<WriterLock> lock;
  if (!submission.dry_run) lock.emplace(folder.path());
  std::vector<QueuedJob> jobs;
  JobFolder::Plan plan{submission.shards, 1000};
  std::string caveat;
  try {
    jobs = settled_jobs(folder);
    plan.per_array = max_array_size() - 1;
  } catch (const std::runtime_error&) {
    if (!submission.dry_run) throw;
    caveat = "Slurm could not be asked, so this assumes an empty queue and the default MaxArraySize.\n";
  }
  if (!jobs.empty()) {
    require_same_submission(study, folder, submission);
    plan = folder.plan().value();
  } else if (!submission.dry_run) {
    folder.freeze(study, plan, submission.force);
  }

  auto wanted = unfinished_shards(
      submission.dry_run ? preview_progress(study, folder, submission.force) : folder.progress(), plan.shards);
  const auto queued = JobFolder::shard_states(jobs);
  for (const auto& entry : queued) wanted.at(entry.first) = false;
  Submitter submitter(study, folder, submission);
  const auto arrays = submitter.queue_shards(wanted, plan);
  std::set<std::string> after(arrays.begin(), arrays.end());
  std::string merge;
  for (const QueuedJob& job : jobs) {
    if (job.script != JobFolder::kMergeScript) {
      after.insert(job.job);
    } else if (arrays.empty()) {
      merge = job.job;
    } else if (!submission.dry_run) {
      scancel(job.job);  // It would not wait for the new shards.
    }
  }
  if (merge.empty() && !after.empty()) merge = submitter.queue_merge(after);

  if (submission.dry_run)
    return submitter.account() + caveat + "This was a dry run: nothing was written or submitted.\n";
  if (merge.empty()) return fmt::format("Nothing to submit: {} is complete.\n", folder.output());
  std::string account = arrays.empty()
                            ? "Nothing new to submit.\n"
                            : fmt::format("Submitted shards {} of {} as job {}.\n",
                                          describe_numbers(plan.shards, [&](std::uint32_t k) { return wanted[k]; }),
                                          plan.shards, join(arrays));
  if (!queued.empty()) account += fmt::format("Still in the queue: {}.\n", counted(queued.size(), "shard"));
  return account + fmt::format("Job {} will merge them. Logs go to {}.\nFollow it with: marklab status {}\n", merge,
                               folder.file("logs"), shell_quote(folder.output()));
}

void wait_for_jobs(const JobFolder& folder) {
  // Slowing down spares the controller on a long wait, and a busy one may fail to answer now and then.
  int failures = 0;
  for (double pause = 0.5;; pause = std::min(1.1 * pause, 30.0)) {
    try {
      if (queued_jobs(folder.path()).empty()) return;
      failures = 0;
    } catch (const std::runtime_error&) {
      if (++failures == 5) throw;
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(pause));
  }
}

}  // namespace marklab
