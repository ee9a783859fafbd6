#include "studies/scripts/interpreter.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <map>
#include <mutex>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/files.hpp"
#include "studies/scripts/hosts.hpp"

namespace marklab {
namespace {

struct Language {
  const char* extension;
  const char* variable;  ///< Of the environment, which may name another program.
  const char* program;
  const char* (*host)();
};

constexpr std::array kLanguages{Language{".r", "MARKLAB_R", "Rscript", r_host},
                                Language{".py", "MARKLAB_PYTHON", "python3", python_host}};

// It leads the interpreter's process group, and waits for the end of a pipe that only marklab holds open.
constexpr const char* kWatchdog = R"(trap '' HUP INT TERM; read -r _; rm -rf -- "$0"; kill -s KILL 0)";

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  for (std::size_t k = 0; k < texts.size(); ++k) pointers[k] = texts[k].data();
  return pointers;
}

std::vector<std::string> script_environment(const std::string& folder) {
  std::vector<std::string> variables{"TMPDIR=" + folder};
  // Each thread has an interpreter, and a result must not depend on the order of a set.
  for (const auto& [name, value] : {std::pair{"OMP_NUM_THREADS", "1"},
                                    {"OPENBLAS_NUM_THREADS", "1"},
                                    {"PYTHONHASHSEED", "0"},
                                    {"PYTHONDONTWRITEBYTECODE", "1"}}) {
    if (std::getenv(name) == nullptr) variables.push_back(fmt::format("{}={}", name, value));
  }
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("TMPDIR=")) variables.emplace_back(*entry);
  }
  return variables;
}

/// Returns the error's number. `descriptors` gives the child's from ours; its first three are otherwise /dev/null.
int spawn_in_group(pid_t& child, pid_t group, std::vector<std::string> words, std::vector<std::string> variables,
                   const std::map<int, int>& descriptors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int standard : {0, 1, 2}) posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
  for (const auto& [theirs, ours] : descriptors) posix_spawn_file_actions_adddup2(&actions, ours, theirs);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawnp(&child, words[0].c_str(), &actions, &attributes, pointers_to(words).data(),
                                 pointers_to(variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// Appends what a pipe holds now, up to a limit.
void read_available(int descriptor, std::string& text) {
  std::array<char, 1U << 16U> chunk;
  for (int round = 0; round < 16; ++round) {
    const ssize_t count = read(descriptor, chunk.data(), chunk.size());
    if (count <= 0) return;
    text.append(chunk.data(), count);
  }
}

}  // namespace

/// marklab keeps both ends, so that writing to a dead interpreter raises no signal.
class Interpreter::Pipe {
 public:
  explicit Pipe(bool is_ours_to_write) {
    std::array<int, 2> ends{-1, -1};
    const bool made = pipe2(ends.data(), O_CLOEXEC) == 0;
    // Above the numbers that the child's will take.
    for (int& end : ends) close(std::exchange(end, fcntl(end, F_DUPFD_CLOEXEC, 10)));
    ours = ends.at(is_ours_to_write ? 1 : 0);
    theirs = ends.at(is_ours_to_write ? 0 : 1);
    if (!made || theirs < 0 || fcntl(ours, F_SETFL, O_NONBLOCK) != 0)
      fail<std::runtime_error>("cannot open a pipe to a script. Use fewer threads, or allow more open files");
  }
  ~Pipe() {
    close(ours);
    close(theirs);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  int ours;
  int theirs;
};

Interpreter::Interpreter(const File& script)
    : folder_(std::filesystem::temp_directory_path() / "marklab-XXXXXX"),
      requests_(std::make_unique<Pipe>(true)),
      replies_(std::make_unique<Pipe>(false)),
      printed_(std::make_unique<Pipe>(false)),
      lifeline_(std::make_unique<Pipe>(true)) {
  if (mkdtemp(folder_.data()) == nullptr)
    fail<std::runtime_error>("cannot make the temporary folder {}: {}", folder_, std::strerror(errno));
  try {
    start(script);
  } catch (...) {
    end();
    throw;
  }
}

Interpreter::~Interpreter() { end(); }

void Interpreter::start(const File& script) {
  // A file cannot be run while a child that another thread is starting still holds it open for writing.
  static std::mutex one_start_at_a_time;
  const std::scoped_lock lock(one_start_at_a_time);
  const auto variables = script_environment(folder_);
  if (const int error =
          spawn_in_group(watchdog_, 0, {"/bin/sh", "-c", kWatchdog, folder_}, variables, {{0, lifeline_->theirs}})) {
    fail<std::runtime_error>("cannot run /bin/sh: {}", std::strerror(error));
  }
  const auto put = [&](const char* name, std::string_view bytes) {
    OpenFile file(folder_ + "/" + name, O_WRONLY | O_CREAT, 0700);
    file.write(bytes);
    file.close();
    return folder_ + "/" + name;
  };
  std::vector words{put("script", script.bytes)};
  std::string remedy = "A script ends in .R or .py, or else is a program, as with a first line of #!";
  for (const Language& language : kLanguages) {
    if (!lower(script.name).ends_with(language.extension)) continue;
    const char* program = std::getenv(language.variable);
    words = {program != nullptr && *program != 0 ? program : language.program, put("host", language.host()), words[0],
             "./" + script.name};
    remedy = fmt::format("Install {}, or name it in {}", language.program, language.variable);
  }
  if (const int error = spawn_in_group(
          process_, watchdog_, words, variables,
          {{1, printed_->theirs}, {2, printed_->theirs}, {3, requests_->theirs}, {4, replies_->theirs}})) {
    process_ = 0;
    fail("cannot run {}{}: {}. {}", script.name, words.size() > 1 ? " with " + words[0] : "", std::strerror(error),
         remedy);
  }
}

void Interpreter::end() {
  if (watchdog_ > 0) kill(-watchdog_, SIGKILL);
  for (const pid_t child : {process_, watchdog_}) {
    if (child > 0) kill(child, SIGKILL);  // It may have left the group.
    while (child > 0 && waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;
  }
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Interpreter::drain_printed() {
  constexpr std::size_t kKept = 2000;
  read_available(printed_->ours, last_printed_);
  if (last_printed_.size() > kKept) last_printed_.erase(0, last_printed_.size() - kKept);
}

void Interpreter::require_alive() {
  int status = 0;
  if (waitpid(process_, &status, WNOHANG) == 0) return;
  process_ = 0;
  drain_printed();
  std::string last(trim(split(trim(last_printed_), '\n').back()));
  std::erase_if(last, [](unsigned char byte) { return byte > 127; });  // It may be cut within a letter.
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  throw Lost{(signal != 0 ? fmt::format("it crashed ({})", strsignal(signal))
                          : fmt::format("it exited with status {}", WEXITSTATUS(status))) +
                 (last.empty() ? "" : ", after printing " + quote(last)),
             signal == SIGTERM || signal == SIGINT || signal == SIGHUP};
}

std::string Interpreter::exchange(std::string_view request, double timeout, const Progress& waiting) {
  constexpr int kPause = 20;  // In milliseconds.
  const auto start = std::chrono::steady_clock::now();
  drain_printed();
  last_printed_.clear();
  std::string reply;
  for (double last_look = 0;;) {
    if (!request.empty())
      request.remove_prefix(std::max<ssize_t>(0, write(requests_->ours, request.data(), request.size())));
    std::array<pollfd, 3> pipes{
        {{replies_->ours, POLLIN}, {printed_->ours, POLLIN}, {request.empty() ? -1 : requests_->ours, POLLOUT}}};
    poll(pipes.data(), pipes.size(), kPause);
    drain_printed();
    const std::size_t known = reply.size();
    read_available(replies_->ours, reply);
    if (reply == "\n" || reply.ends_with("\n\n")) return reply;
    if (reply.size() > kLargestFile) throw Lost{"its reply is larger than the limit of 1 GiB"};
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (seconds - last_look < kPause * 1e-3) continue;
    last_look = seconds;
    if (waiting) waiting(0);
    if (reply.size() == known && poll(pipes.data(), 1, 0) == 0) require_alive();
    if (seconds > timeout) throw Lost{fmt::format("it took longer than the script_timeout of {} s", timeout)};
  }
}

}  // namespace marklab
