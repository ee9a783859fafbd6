#include "studies/slurm/job_folder.hpp"

#include <filesystem>
#include <fstream>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/text_file.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kArrayPrefix = "shards-after-";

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
                          : (states.contains(shard) ? lower(states.at(shard)) : (jobs ? "failed" : "unfinished"));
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
  if (!jobs) text += "The queue could not be asked, so unfinished shards may still be running.\n";
  return text + logs + (logs.empty() ? "" : "Submit the study again to run what is missing.\n");
}

}  // namespace

JobFolder::JobFolder(const std::string& output)
    : output_(fs::weakly_canonical(fs::absolute(follow_links(output))).string()), path_(output_ + ".slurm") {}

std::string JobFolder::shard_file(std::uint32_t shard) const { return file(fmt::format("shards/{}.h5", shard)); }

std::vector<std::string> JobFolder::shard_files() const {
  std::vector<std::string> files;
  std::error_code none;
  for (const auto& entry : fs::directory_iterator(file("shards"), none)) {
    if (entry.path().extension() == ".h5") files.push_back(entry.path().string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::optional<JobFolder::Plan> JobFolder::plan() const {
  Plan plan{};
  const bool read = static_cast<bool>(std::ifstream(file("plan")) >> plan.shards >> plan.per_array);
  return read && plan.per_array > 0 && plan.shards > 0 && plan.shards <= Shard::kMost ? std::optional(plan)
                                                                                      : std::nullopt;
}

void JobFolder::freeze(const Study& study, Plan plan, bool force) const {
  const WriterLock lock(output_);
  std::vector<std::string> inputs;
  if (extendable_design(output_, study.design, force)) inputs.push_back(output_);
  if (!force) {
    for (const std::string& shard : shard_files()) {
      extendable_design(shard, study.design, false);
      inputs.push_back(shard);
    }
  }
  write_results(lock, study.source, study.design, inputs);
  fs::remove_all(file("shards"));
  fs::create_directories(file("shards"));
  fs::create_directories(file("logs"));
  write_results(WriterLock(frozen()), study.source, study.design, {output_});
  replace_file(file("study.yaml"), study.source.text);
  replace_file(file("plan"), fmt::format("{} {}\n", plan.shards, plan.per_array));
}

std::string JobFolder::array_script(std::uint32_t offset) { return fmt::format("{}{}.sh", kArrayPrefix, offset); }

std::string JobFolder::log_name(std::uint32_t offset, const std::string& task) {
  return offset == 0 ? fmt::format("logs/shard-{}.log", task) : fmt::format("logs/shard-{}+{}.log", offset, task);
}

Tally JobFolder::progress() const {
  Tally tally = ResultsFile(fs::exists(output_) || !plan() ? output_ : frozen()).tally();
  for (const std::string& path : shard_files()) {
    const ResultsFile shard(path);
    if (!design_difference(shard.design(), tally.design()).empty() ||
        shard.design().replicates > tally.design().replicates)
      continue;
    shard.read(tally.design(), [&](const Record& record) { tally.add(record); });
  }
  return tally;
}

std::map<std::uint32_t, std::string> JobFolder::shard_states(const std::vector<QueuedJob>& jobs) {
  std::map<std::uint32_t, std::string> states;
  for (const QueuedJob& job : jobs) {
    if (job.script.starts_with(kArrayPrefix))
      states[std::stoul(job.script.substr(kArrayPrefix.size())) + job.task] = job.state;
  }
  return states;
}

void JobFolder::run_shard(std::uint32_t shard, RunOptions options) const {
  const auto submitted = plan();
  if (!submitted || shard > submitted->shards) fail("{} holds no submission with a shard {}", path_, shard);
  const ResultsFile stored(frozen());
  const Tally before = stored.tally();
  options.shard = {shard, submitted->shards};
  options.done_elsewhere = &before;
  run_study(restore_study(stored.source(), {stored.design().replicates, stored.design().seed}), shard_file(shard),
            options);
}

Tally JobFolder::gather() const {
  auto inputs = shard_files();
  inputs.insert(inputs.begin(), frozen());
  return merge_results(inputs, output_, false);
}

std::vector<bool> unfinished_shards(const Tally& tally, std::uint32_t shards) {
  const Design& design = tally.design();
  std::vector<bool> unfinished(shards + 1);
  for (std::size_t cell = 0; cell < design.cells.size(); ++cell) {
    for (std::uint32_t replicate = 1; replicate <= design.replicates; ++replicate) {
      if (!tally.has(cell, replicate)) unfinished[Shard{1, shards}.owner(design, cell, replicate)] = true;
    }
  }
  return unfinished;
}

std::string describe_status(const std::string& output) {
  const JobFolder folder(output);
  const auto plan = folder.plan();
  // The queue is asked first: a shard that ends in between then counts as done, not as failed.
  std::optional<std::vector<QueuedJob>> jobs;
  try {
    if (plan) jobs = queued_jobs(folder.path());
  } catch (const std::runtime_error&) {
    jobs.reset();
  }
  const Tally tally = folder.progress();
  std::string text = fmt::format("{}: {} of {} replicates are done; the study is {}.\n", output, tally.done(),
                                 tally.design().planned(), tally.complete() ? "complete" : "partial");
  if (plan) {
    text += describe_shards(folder, *plan, tally, jobs);
    if (fs::exists(output) && ResultsFile(output).tally().done() == tally.done()) return text;
    return text + (jobs && !jobs->empty() ? "The merge job will bring the shards' results into the output.\n"
                                          : fmt::format("Not all is merged; see {}. Submitting again merges it.\n",
                                                        folder.file("logs/merge.log")));
  }
  if (tally.complete()) return text;
  for (const std::string& line : tally.describe_missing()) text += printable(line) + '\n';
  return text + (WriterLock::is_held(output) ? "A run is at work on it.\n" : "Run the study again to finish it.\n");
}

}  // namespace marklab
