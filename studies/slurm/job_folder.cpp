#include "studies/slurm/job_folder.hpp"

#include <filesystem>
#include <fstream>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/text_file.hpp"
#include "studies/earlier_results.hpp"
#include "studies/extension.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kArrayPrefix = "shards-after-";
constexpr const char* kLayoutFile = "plan";

/// Opens a shard's file for `use`. If the file is damaged, the error tells the user to remove only that file.
void with_shard(const std::string& path, const std::function<void(const ResultsFile&)>& use) {
  try {
    use(ResultsFile(path));
  } catch (const InputError&) {
    fail(
        "the shard {} cannot be read. Remove that one file, and submit the study again. Only its replicates will be "
        "run again",
        path);
  }
}

}  // namespace

JobFolder::JobFolder(const std::string& output)
    : output_(fs::weakly_canonical(fs::absolute(follow_links(output))).string()), path_(output_ + ".slurm") {}

std::string JobFolder::shard_file(std::uint32_t shard) const { return file(fmt::format("shards/{}.h5", shard)); }

std::vector<std::string> JobFolder::shard_files() const {
  std::vector<std::string> files;
  if (!fs::exists(file("shards"))) return files;
  for (const auto& entry : fs::directory_iterator(file("shards"))) {
    if (entry.path().extension() == ".h5") files.push_back(entry.path().string());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::optional<JobFolder::Layout> JobFolder::layout() const {
  Layout layout{};
  if (!(std::ifstream(file(kLayoutFile)) >> layout.shards >> layout.per_array)) return std::nullopt;
  if (layout.per_array == 0 || layout.shards == 0 || layout.shards > Shard::kMost) return std::nullopt;
  return layout;
}

std::vector<std::string> JobFolder::clusters() const {
  if (!fs::exists(file("clusters"))) return {};
  auto names = split(read_file(file("clusters")).bytes, '\n');
  std::erase(names, "");
  return names;
}

void JobFolder::set_clusters(const std::vector<std::string>& clusters) const {
  if (clusters != this->clusters()) replace_file(file("clusters"), join(clusters, "\n") + "\n");
}

std::vector<QueuedJob> JobFolder::jobs(const std::vector<std::string>& also) const {
  auto names = clusters();
  for (const std::string& name : also) {
    if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  }
  return queued_jobs(path_, names);
}

std::vector<std::string> JobFolder::earlier_results(const Design& design) const {
  std::vector<std::string> files;
  if (extendable_design(output_, design, false)) {
    files.push_back(output_);
  } else if (fs::exists(frozen())) {
    // The output was removed, so the frozen file is the last copy of the replicates that it held.
    const Design stored = ResultsFile(frozen()).design();
    if (design_difference(stored, design).empty() && stored.replicates <= design.replicates) files.push_back(frozen());
  }
  for (const std::string& shard : shard_files()) {
    // The first call refuses a damaged shard, and the second refuses a shard of another study.
    with_shard(shard, [](const ResultsFile& file) { static_cast<void>(file.tally()); });
    extendable_design(shard, design, false);
    files.push_back(shard);
  }
  for (const std::string& file : files) require_reproducible(file);
  return files;
}

void JobFolder::freeze(const Study& study, Layout layout, bool force) const {
  const WriterLock lock(output_);
  // Only this user's jobs were looked for in the queue, so another user's job may still be writing a shard.
  for (const std::string& shard : shard_files()) WriterLock::require_free(shard);
  write_results(lock, study.source, study.design, force ? std::vector<std::string>() : earlier_results(study.design));
  fs::remove_all(file("shards"));
  fs::create_directories(file("shards"));
  fs::create_directories(file("logs"));
  write_results(WriterLock(frozen()), study.source, study.design, {output_});
  replace_file(file("study.yaml"), study.source.text);
  replace_file(file(kLayoutFile), fmt::format("{} {}\n", layout.shards, layout.per_array));
}

std::string JobFolder::array_script(std::uint32_t offset) { return fmt::format("{}{}.sh", kArrayPrefix, offset); }

std::string JobFolder::log_name(std::uint32_t offset, const std::string& task) {
  return offset == 0 ? fmt::format("logs/shard-{}.log", task) : fmt::format("logs/shard-{}+{}.log", offset, task);
}

Tally JobFolder::progress() const {
  Tally tally = ResultsFile(fs::exists(output_) || !layout() ? output_ : frozen()).tally();
  for (const std::string& path : shard_files()) {
    with_shard(path, [&](const ResultsFile& shard) {
      // A shard does not count if the output has been replaced by a different or a smaller study.
      if (!design_difference(shard.design(), tally.design()).empty() ||
          shard.design().replicates > tally.design().replicates)
        return;
      shard.read(tally.design(), [&](const Record& record) { tally.add(record); });
    });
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

void JobFolder::run_shard(std::uint32_t shard, RunOptions options, bool allow_scripts) const {
  const auto submitted = layout();
  if (!submitted || shard > submitted->shards) fail("{} holds no submission with a shard {}", path_, shard);
  const ResultsFile stored(frozen());
  const Tally before = stored.tally();
  options.shard = {.index = shard, .count = submitted->shards};
  options.done_elsewhere = &before;
  options.partial_elsewhere = frozen();
  require_reproducible(frozen());
  const Study study = restore_study(stored.source(), stored.design());
  if (allow_scripts) study.scripts->allow();
  run_study(study, shard_file(shard), options);
}

Tally JobFolder::gather() const {
  auto inputs = shard_files();
  inputs.insert(inputs.begin(), frozen());
  return merge_alike(inputs, output_, false);
}

bool JobFolder::is_merged(const Tally& progress) const {
  return fs::exists(output_) && ResultsFile(output_).tally().done() == progress.done();
}

std::vector<bool> unfinished_shards(const Tally& tally, std::uint32_t shards) {
  const Design& design = tally.design();
  std::vector<bool> unfinished(shards + 1);
  for (std::size_t cell = 0; cell < design.cells.size(); ++cell) {
    for (std::uint32_t replicate = 1; replicate <= design.replicates; ++replicate) {
      if (!tally.has(cell, replicate)) unfinished[Shard{.count = shards}.owner(design, cell, replicate)] = true;
    }
  }
  return unfinished;
}

}  // namespace marklab
