#include "studies/slurm/scheduler.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/programs.hpp"

namespace marklab {
namespace {

// Slurm uses this MaxArraySize unless the site sets another.
constexpr std::uint32_t kDefaultMaxArraySize = 1001;

using TemporaryFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string contents(const TemporaryFile& file) {
  std::rewind(file.get());
  std::string text;
  for (std::array<char, 4096> chunk{}; std::feof(file.get()) == 0 && std::ferror(file.get()) == 0;) {
    text.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
  }
  return text;
}

/// Returns whether a variable, given as NAME=VALUE, filters squeue or scancel. Hidden jobs would be submitted twice.
bool hides_jobs(std::string_view variable) {
  return variable.starts_with("SQUEUE_") || variable.starts_with("SCANCEL_") || variable.starts_with("SLURM_CLUSTERS=");
}

/// Returns whether a variable must be kept from sbatch, which hands its environment on to the job. Inside an allocation
/// some variables state that allocation's grant. Slurm replaces only those that the new job's own request sets, so the
/// rest would pass for the new job's grant. SBATCH_ARRAY_INX would make an array of the merge job.
bool misleads_a_job(std::string_view variable) {
  constexpr std::array kStarts{"SLURM_MEM_PER_", "SLURM_CPUS_PER_",
                               "SLURM_CPUS_ON_NODE=", "SLURM_TRES_PER_TASK=", "SBATCH_ARRAY_INX="};
  return std::any_of(kStarts.begin(), kStarts.end(), [&](const char* start) { return variable.starts_with(start); });
}

/// Runs a Slurm command, waits for it to end, and returns its standard output.
std::string run_command(std::vector<std::string> words, const std::string& cluster = "") {
  if (!cluster.empty()) words.insert(words.begin() + 1, "--clusters=" + cluster);
  const TemporaryFile output(std::tmpfile(), std::fclose);
  const TemporaryFile errors(std::tmpfile(), std::fclose);
  if (!output || !errors) fail<std::runtime_error>("cannot make a temporary file: {}", std::strerror(errno));
  auto variables = os::environment_variables();
  std::erase_if(variables, words[0] == "sbatch" ? misleads_a_job : hides_jobs);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0].c_str(), &actions, nullptr, os::pointers_to(words).data(),
                                 os::pointers_to(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail<std::runtime_error>("cannot run {}: {}", words[0], std::strerror(error));
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  // When squeue cannot reach one of several clusters, it prints an error but still exits with status 0.
  const std::string complaint(trim(contents(errors)));
  if (status != 0 || (words[0] == "squeue" && !cluster.empty() && complaint.find("error") != std::string::npos)) {
    fail<std::runtime_error>("{} failed: {}", words[0], complaint);
  }
  return contents(output);
}

/// Returns whether sbatch takes the word for the long option `name`, which may be cut down to `shortest`.
bool abbreviates(std::string_view word, std::string_view name, std::string_view shortest) {
  return word.starts_with(shortest) && name.starts_with(word);
}

std::uint32_t whole_or(std::string_view text, std::uint32_t otherwise) {
  return static_cast<std::uint32_t>(parse_number(trim(text)).value_or(otherwise));
}

}  // namespace

bool slurm_is_installed() { return !os::find_on_path("sbatch").empty(); }

JobId sbatch(const std::vector<std::string>& arguments) {
  std::vector<std::string> words{"sbatch", "--parsable"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const std::string reply = run_command(words);
  // sbatch prints NUMBER or NUMBER;CLUSTER, but a site's wrapper around it may print other lines too.
  const auto lines = split(trim(reply), '\n');
  for (auto line = lines.rbegin(); line != lines.rend(); ++line) {
    const auto parts = split(trim(*line), ';');
    if (parse_number(parts[0])) return {parts[0], parts.size() > 1 ? parts[1] : ""};
  }
  fail<std::runtime_error>(
      "sbatch gave no job number, and printed {}. It may have queued the job all the same. It is safe to submit again, "
      "because marklab queues only what is missing",
      quote(reply));
}

std::vector<std::string> without_quiet(const std::vector<std::string>& options) {
  // These short options take no value, so they can share a word with -Q, as in -HQ.
  constexpr const char* kShortFlags = "HOQsvW";
  std::vector<std::string> kept;
  for (std::string word : options) {
    if (abbreviates(word, "--quiet", "--qu")) continue;
    if (word.starts_with('-') && !word.starts_with("--") && word.size() > 1) {
      const auto end = word.begin() + std::min(word.find_first_not_of(kShortFlags, 1), word.size());
      word.erase(std::remove(word.begin(), end, 'Q'), end);
      if (word == "-") continue;
    }
    kept.push_back(word);
  }
  return kept;
}

bool only_tests(const std::vector<std::string>& options) {
  return std::any_of(options.begin(), options.end(),
                     [](const std::string& word) { return abbreviates(word, "--test-only", "--te"); });
}

void scancel(const JobId& job) { run_command({"scancel", job.number}, job.cluster); }

std::optional<std::string> sbatch_option(const std::vector<std::string>& words, const std::string& letter,
                                         const std::string& name) {
  std::optional<std::string> value;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string given = words[k].starts_with(letter) ? letter : words[k].substr(0, words[k].find('='));
    // sbatch also accepts --cluster for --clusters.
    if (given != letter && given != name && given + "s" != name) continue;
    if (words[k].size() > given.size()) {
      value = words[k].substr(given.size() + (given == letter ? 0 : 1));
    } else if (k + 1 < words.size()) {
      value = words[k + 1];
    }
  }
  return value;
}

std::vector<std::string> requested_clusters(const std::vector<std::string>& sbatch_options) {
  std::string list;
  for (const char* name : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"}) {
    if (const char* value = std::getenv(name)) list = value;
  }
  list = sbatch_option(sbatch_options, "-M", "--clusters").value_or(list);
  return list.empty() ? std::vector<std::string>() : split(list, ',');
}

std::uint32_t max_array_size(const std::string& cluster) {
  std::uint32_t size = kDefaultMaxArraySize;
  const std::string config = run_command({"scontrol", "show", "config"}, cluster);
  const auto value_of = [&](std::string_view key, std::uint32_t otherwise) {
    const std::size_t start = config.find(key);
    if (start == std::string::npos) return otherwise;
    const std::size_t equals = config.find('=', start) + 1;
    return whole_or(std::string_view(config).substr(equals, config.find_first_of(",\n", equals) - equals), otherwise);
  };
  size = value_of("\nMaxArraySize", size);
  size = std::min(size, value_of("max_array_tasks", size) + 1);
  if (size < 2)
    fail("this cluster allows no job arrays. Run the shards with `marklab run --shard I/N`, and merge them");
  return size;
}

std::vector<QueuedJob> queued_jobs(const std::string& folder, std::vector<std::string> clusters) {
  // The default cluster is asked last. If it is also among the named clusters, its jobs are listed once, with its name.
  clusters.emplace_back();
  std::vector<QueuedJob> jobs;
  std::set<std::string> seen;
  for (std::string cluster : clusters) {
    // The fields are the job's or array's number, the task's number, the state and the script.
    const std::string listing = run_command(
        {"squeue", "--all", "--array", fmt::format("--user={}", getuid()), "--format=%F|%K|%T|%o"}, cluster);
    for (const std::string& line : split(listing, '\n')) {
      // squeue names the cluster only if it prints headers, which is why --noheader is not passed.
      constexpr std::string_view kClusterHeading = "CLUSTER: ";
      if (line.starts_with(kClusterHeading)) cluster = trim(line.substr(kClusterHeading.size()));
      const auto fields = split(line, '|');
      if (fields.size() < 4) continue;
      const std::string script = join(std::span(fields).subspan(3), "|");
      if (!script.starts_with(folder + "/") || !seen.insert(fields[0] + "_" + fields[1] + script).second) continue;
      const auto task = whole_or(fields[1], 0);
      jobs.push_back({.id = JobId{.number = fields[0], .cluster = cluster},
                      .task = task,
                      .state = fields[2],
                      .script = script.substr(folder.size() + 1)});
    }
  }
  return jobs;
}

}  // namespace marklab
