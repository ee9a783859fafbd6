#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <mutex>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

std::atomic<bool> stop_requested = false;

[[noreturn]] void fail_to_print() {
  fail<std::runtime_error>("cannot write to standard output: {}", std::strerror(errno));
}

/// A bar with the time left on a terminal, and an occasional plain line in a log. Quick work shows nothing.
class ProgressMeter {
 public:
  explicit ProgressMeter(std::string task) : task_(std::move(task)) {}
  ~ProgressMeter();
  ProgressMeter(const ProgressMeter&) = delete;
  ProgressMeter& operator=(const ProgressMeter&) = delete;

  void show(double share);

 private:
  std::string task_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double last_shown_ = 0;
  double first_seconds_ = -1;
  double first_share_ = 0;
  bool bar_is_up_ = false;
};

ProgressMeter::~ProgressMeter() {
  if (bar_is_up_) tell("\r\033[K");
}

void ProgressMeter::show(double share) {
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock) return;
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  // The pace is measured from the first report, since what came before was preparation.
  if (first_seconds_ < 0) std::tie(first_seconds_, first_share_) = std::pair(seconds, share);
  const double pause = terminal ? (bar_is_up_ ? 0.1 : 0.5) : std::clamp(last_shown_, 5.0, 300.0);
  if (seconds - last_shown_ < pause || share <= first_share_) return;
  last_shown_ = seconds;
  share = std::min(share, 1.0);
  const std::string left =
      format_seconds(std::ceil((seconds - first_seconds_) * (1 - share) / (share - first_share_) + 1e-9));
  if (!terminal) return tell(fmt::format("{}: {:.0f}% done, about {} left\n", printable(task_), 100 * share, left));
  bar_is_up_ = true;
  tell(fmt::format("\r{} [{:<30}] {:3.0f}%  {} left\033[K", printable(shorten(task_, 24)),
                   std::string(static_cast<std::size_t>(30 * share), '#'), 100 * share, left));
}

std::function<bool()> catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const auto before = std::signal(number, [](int) { stop_requested = true; });
    if (number == SIGHUP && before == SIG_IGN) std::signal(number, SIG_IGN);  // Under nohup.
  }
  return [] { return stop_requested.load(); };
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) fail_to_print();
}

void close_standard_output() {
  if (close(STDOUT_FILENO) != 0 && errno != EBADF) fail_to_print();
}

void tell(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

Host console_host() {
  return {[](const std::string& warning) { tell(printable("Warning: " + warning) + '\n'); },
          [](const std::string& line) { tell(line + '\n'); },
          [](const std::string& task) {
            return [meter = std::make_shared<ProgressMeter>(task)](double share) { meter->show(share); };
          },
          catch_stop_signals,
          [] {
            std::error_code unknown;
            return std::filesystem::read_symlink("/proc/self/exe", unknown).string();
          }()};
}

}  // namespace marklab
