#include "studies/slurm/scheduler.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

using Capture = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string contents(const Capture& file) {
  std::rewind(file.get());
  std::string text;
  for (std::array<char, 4096> chunk{}; std::feof(file.get()) == 0 && std::ferror(file.get()) == 0;) {
    text.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
  }
  return text;
}

std::string run_command(std::vector<std::string> words) {
  const Capture output(std::tmpfile(), std::fclose);
  const Capture errors(std::tmpfile(), std::fclose);
  if (!output || !errors) fail<std::runtime_error>("cannot make a temporary file: {}", std::strerror(errno));
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t k = 0; k < words.size(); ++k) arguments[k] = words[k].data();
  // A user's defaults for squeue could hide jobs, which would then be submitted twice.
  std::vector<char*> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("SQUEUE_")) variables.push_back(*entry);
  }
  variables.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(errors.get()), STDERR_FILENO);
  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail<std::runtime_error>("cannot run {}: {}", words[0], std::strerror(error));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0) fail<std::runtime_error>("{} failed: {}", words[0], trim(contents(errors)));
  return contents(output);
}

std::uint32_t whole(std::string_view text, std::uint32_t otherwise) {
  return static_cast<std::uint32_t>(parse_number(trim(text)).value_or(otherwise));
}

}  // namespace

bool slurm_is_installed() {
  const char* path = std::getenv("PATH");
  const auto folders = split(path != nullptr ? path : "", ':');
  return std::any_of(folders.begin(), folders.end(),
                     [](const std::string& folder) { return access((folder + "/sbatch").c_str(), X_OK) == 0; });
}

std::string sbatch(const std::vector<std::string>& arguments) {
  std::vector<std::string> words{"sbatch", "--parsable"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const std::string reply = run_command(words);
  std::string job = split(split(trim(reply), '\n').back(), ';')[0];
  if (!parse_number(job)) fail<std::runtime_error>("sbatch gave no job number, but {}", quote(reply));
  return job;
}

void scancel(const std::string& job) { run_command({"scancel", job}); }

std::uint32_t max_array_size() {
  std::uint32_t size = 1001;  // Slurm's default.
  const std::string config = run_command({"scontrol", "show", "config"});
  const auto value_of = [&](std::string_view key, std::uint32_t otherwise) {
    const std::size_t start = config.find(key);
    if (start == std::string::npos) return otherwise;
    const std::size_t equals = config.find('=', start) + 1;
    return whole(std::string_view(config).substr(equals, config.find_first_of(",\n", equals) - equals), otherwise);
  };
  size = value_of("\nMaxArraySize", size);
  size = std::min(size, value_of("max_array_tasks", size) + 1);
  if (size < 2)
    fail("this cluster allows no job arrays. Run the shards with `marklab run --shard I/N`, and merge them");
  return size;
}

std::vector<QueuedJob> queued_jobs(const std::string& folder) {
  std::vector<QueuedJob> jobs;
  const std::string listing = run_command(
      {"squeue", "--noheader", "--all", "--array", fmt::format("--user={}", getuid()), "--format=%F|%K|%T|%o"});
  for (const std::string& line : split(listing, '\n')) {
    const auto fields = split(line, '|');
    if (fields.size() < 4) continue;
    const std::string script = join(std::span(fields).subspan(3), "|");
    if (script.starts_with(folder + "/"))
      jobs.push_back({fields[0], whole(fields[1], 0), fields[2], script.substr(folder.size() + 1)});
  }
  return jobs;
}

}  // namespace marklab
