#include "studies/scripts/interpreter.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <algorithm>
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
#include "core/system/programs.hpp"
#include "core/system/system.hpp"
#include "io/files.hpp"
#include "studies/scripts/hosts.hpp"

namespace marklab {
namespace {

struct Language {
  const char* extension;
  const char* program;
  const char* variable;  ///< This environment variable, if it is set, names a program to run in place of `program`.
  const char* (*host)();
};

constexpr std::array kLanguages{
    Language{.extension = ".r", .program = "Rscript", .variable = "MARKLAB_R", .host = r_host},
    Language{.extension = ".py", .program = "python3", .variable = "MARKLAB_PYTHON", .host = python_host}};

// The protocol fixes the descriptors on which a script reads requests and writes replies.
constexpr int kRequestDescriptor = 3;
constexpr int kReplyDescriptor = 4;

// marklab's pipes are moved to this descriptor or above. Otherwise, setting up descriptors 0 to 4 in the child could
// overwrite a pipe before it has been copied.
constexpr int kLowestPipeDescriptor = 10;

// The watchdog is a shell that leads the script's process group. It reads from a pipe that only marklab holds open, so
// the read returns when marklab ends. The shell then removes the temporary folder ($0) and kills the process group.
constexpr const char* kWatchdog = R"(trap '' HUP INT TERM; read -r _; rm -rf -- "$0"; kill -s KILL 0)";

// A program is started through a shell, because the oldest glibc in use cannot spawn a child in another folder. The
// hosts for R and Python go there by themselves, so that the interpreter may be named by a relative path.
constexpr const char* kRunInFolder = R"(cd -P -- "$0" && exec "$1")";

// Pipes are opened and interpreters are started one at a time. Otherwise a child that one thread is starting could
// inherit another thread's new pipe. It would also briefly inherit the descriptor through which another thread writes a
// script, and Linux refuses to run a file that is open for writing.
std::mutex one_start_at_a_time;

std::vector<std::string> script_environment(const std::string& folder) {
  std::vector<std::string> variables{"TMPDIR=" + folder};
  // Every thread of marklab has its own interpreter, so a script's libraries should not start more threads. A fixed
  // hash seed keeps the order of Python's sets, and thus the results, the same in every run. The user's own values of
  // these variables take precedence.
  for (const auto& [name, value] : {std::pair{"OMP_NUM_THREADS", "1"},
                                    {"OPENBLAS_NUM_THREADS", "1"},
                                    {"PYTHONHASHSEED", "0"},
                                    {"PYTHONDONTWRITEBYTECODE", "1"}}) {
    if (std::getenv(name) == nullptr) variables.push_back(fmt::format("{}={}", name, value));
  }
  for (const std::string& variable : os::environment_variables()) {
    if (!variable.starts_with("TMPDIR=")) variables.push_back(variable);
  }
  return variables;
}

/// Starts the command `words` in a process group, or in a new one if `process_group` is 0. `descriptors` maps each
/// descriptor of the child to the descriptor of marklab that it copies. Standard streams that are not in the map lead
/// to /dev/null. Returns 0, or an errno value on failure.
int spawn_in_group(pid_t& child, pid_t process_group, std::vector<std::string> words,
                   std::vector<std::string> variables, const std::map<int, int>& descriptors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int standard : {0, 1, 2}) posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
  for (const auto& [theirs, ours] : descriptors) posix_spawn_file_actions_adddup2(&actions, ours, theirs);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  posix_spawnattr_setpgroup(&attributes, process_group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  const int error = posix_spawnp(&child, words[0].c_str(), &actions, &attributes, os::pointers_to(words).data(),
                                 os::pointers_to(variables).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// Appends what is waiting in a pipe to `text`, without blocking.
void read_available(int descriptor, std::string& text) {
  constexpr std::size_t kChunkBytes = 1U << 16U;  // This is the default capacity of a pipe on Linux.
  // Without a limit, a script that never stops printing would keep the caller from checking the timeout.
  constexpr int kMostChunks = 16;
  std::array<char, kChunkBytes> chunk;
  for (int round = 0; round < kMostChunks; ++round) {
    const ssize_t count = read(descriptor, chunk.data(), chunk.size());
    if (count <= 0) return;
    text.append(chunk.data(), count);
  }
}

}  // namespace

/// A pipe between marklab and a child. marklab keeps the child's end open too, so that writing to a dead script does
/// not raise SIGPIPE. marklab's own end never blocks.
class Interpreter::Pipe {
 public:
  enum class Direction { kToChild, kFromChild };

  explicit Pipe(Direction direction) {
    const bool is_ours_to_write = direction == Direction::kToChild;
    std::array<int, 2> ends{-1, -1};
    const std::scoped_lock lock(one_start_at_a_time);
    const bool made = os::open_pipe(ends);
    for (int& end : ends) close(std::exchange(end, fcntl(end, F_DUPFD_CLOEXEC, kLowestPipeDescriptor)));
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

Interpreter::Interpreter(const File& script, const std::string& own_folder)
    : folder_(std::filesystem::absolute(std::filesystem::temp_directory_path()) / "marklab-XXXXXX"),
      requests_(std::make_unique<Pipe>(Pipe::Direction::kToChild)),
      replies_(std::make_unique<Pipe>(Pipe::Direction::kFromChild)),
      printed_(std::make_unique<Pipe>(Pipe::Direction::kFromChild)),
      lifeline_(std::make_unique<Pipe>(Pipe::Direction::kToChild)) {
  if (mkdtemp(folder_.data()) == nullptr)
    fail<std::runtime_error>("cannot make the temporary folder {}: {}", folder_, std::strerror(errno));
  try {
    start(script, access((own_folder + "/.").c_str(), X_OK) == 0 ? own_folder : folder_);
  } catch (...) {
    shut_down();
    throw;
  }
}

Interpreter::~Interpreter() { shut_down(); }

void Interpreter::start(const File& script, const std::string& own_folder) {
  const std::scoped_lock lock(one_start_at_a_time);
  const auto variables = script_environment(folder_);
  if (const int error = spawn_in_group(watchdog_, 0, {"/bin/sh", "-c", kWatchdog, folder_}, variables,
                                       {{STDIN_FILENO, lifeline_->theirs}})) {
    fail<std::runtime_error>("cannot run /bin/sh: {}", std::strerror(error));
  }
  const auto write_to_folder = [&](const char* name, std::string_view bytes) {
    OpenFile file(folder_ + "/" + name, O_WRONLY | O_CREAT, 0700);
    file.write(bytes);
    file.close();
    return folder_ + "/" + name;
  };
  const std::string copy = write_to_folder("script", script.bytes);
  const auto* const language = std::find_if(kLanguages.begin(), kLanguages.end(), [&](const Language& each) {
    return lower(script.name).ends_with(each.extension);
  });
  std::vector<std::string> words{"/bin/sh", "-c", kRunInFolder, own_folder, copy};
  if (language != kLanguages.end()) {
    const std::string program = environment_text(language->variable);
    words = {program.empty() ? language->program : program, write_to_folder("host", language->host()), copy,
             "./" + script.name, own_folder};
  } else if (!script.bytes.starts_with("#!") && script.bytes.find('\0') == std::string::npos) {
    // The shell would take any other text for commands of its own.
    fail(
        "cannot run {}. The name of a script must end in .R or .py. Any other file must be a program, such as one "
        "whose first line starts with #!",
        script.name);
  }
  const std::map<int, int> descriptors{{STDOUT_FILENO, printed_->theirs},
                                       {STDERR_FILENO, printed_->theirs},
                                       {kRequestDescriptor, requests_->theirs},
                                       {kReplyDescriptor, replies_->theirs}};
  if (const int error = spawn_in_group(process_, watchdog_, words, variables, descriptors)) {
    process_ = 0;
    fail("cannot run {} with {}: {}{}", script.name, words[0], std::strerror(error),
         language != kLanguages.end()
             ? fmt::format(". Install {}, or name it in {}", language->program, language->variable)
             : "");
  }
}

void Interpreter::shut_down() {
  if (watchdog_ > 0) kill(-watchdog_, SIGKILL);
  for (const pid_t child : {process_, watchdog_}) {
    if (child > 0) kill(child, SIGKILL);  // The script may have left the process group.
    while (child > 0 && waitpid(child, nullptr, 0) < 0 && errno == EINTR) continue;
  }
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Interpreter::drain_printed() {
  // The pipe must be emptied, or the script would block. Only its last line is ever quoted, so a short tail is enough.
  constexpr std::size_t kKeptBytes = 2000;
  read_available(printed_->ours, last_printed_);
  if (last_printed_.size() > kKeptBytes) last_printed_.erase(0, last_printed_.size() - kKeptBytes);
}

void Interpreter::require_alive() {
  int status = 0;
  if (waitpid(process_, &status, WNOHANG) == 0) return;
  process_ = 0;
  drain_printed();
  std::string last(trim(split(trim(last_printed_), '\n').back()));
  // The tail may have been cut in the middle of a UTF-8 character, so only ASCII is kept.
  std::erase_if(last, [](unsigned char byte) { return byte > 127; });
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  throw Lost{(signal != 0 ? fmt::format("it crashed ({})", strsignal(signal))
                          : fmt::format("it exited with status {}", WEXITSTATUS(status))) +
                 (last.empty() ? "" : ", after printing " + quote(last)),
             signal == SIGTERM || signal == SIGINT || signal == SIGHUP};
}

std::string Interpreter::exchange(std::string_view request, double timeout, const Progress& waiting) {
  // A crash, a timeout or a request to stop is noticed within about this time. A reply ends the wait at once.
  constexpr int kPollMilliseconds = 20;
  // A round that took longer than this was suspended, as by a scheduler that gives way to another job. That is not the
  // script's time.
  constexpr double kLongestRoundSeconds = 0.25;
  auto last_round = std::chrono::steady_clock::now();
  double seconds = 0;
  drain_printed();
  last_printed_.clear();
  std::string reply;
  for (double last_check = 0;;) {
    if (!request.empty())
      request.remove_prefix(std::max<ssize_t>(0, write(requests_->ours, request.data(), request.size())));
    std::array<pollfd, 3> pipes{
        {{replies_->ours, POLLIN}, {printed_->ours, POLLIN}, {request.empty() ? -1 : requests_->ours, POLLOUT}}};
    poll(pipes.data(), pipes.size(), kPollMilliseconds);
    drain_printed();
    const std::size_t known = reply.size();
    read_available(replies_->ours, reply);
    if (reply == "\n" || reply.ends_with("\n\n")) return reply;
    if (reply.size() > kLargestFile) throw Lost{"its reply is larger than the limit of 1 GiB"};
    const auto now = std::chrono::steady_clock::now();
    seconds +=
        std::min(kLongestRoundSeconds, std::chrono::duration<double>(now - std::exchange(last_round, now)).count());
    if (seconds - last_check < kPollMilliseconds * 1e-3) continue;
    last_check = seconds;
    if (waiting) waiting(0);
    // A script that replied just before it exited has not failed, so its reply is read to the end first.
    if (reply.size() == known && poll(pipes.data(), 1, 0) == 0) require_alive();
    if (seconds > timeout) throw Lost{fmt::format("it took longer than the script_timeout of {} s", timeout)};
  }
}

}  // namespace marklab
