#include "cli/console.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <mutex>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

// On a terminal the bar appears only after a delay, so that quick work shows nothing, and is then redrawn often enough
// to look smooth. Both times are in seconds.
constexpr double kBarDelay = 0.5;
constexpr double kBarInterval = 0.1;

// In a log the pause between lines is the time taken until the last line, within these bounds in seconds. A long job
// thus writes few lines.
constexpr double kShortestLogInterval = 5;
constexpr double kLongestLogInterval = 300;

// With these widths the line fits in 80 columns. A line that wrapped could not be overwritten.
constexpr std::size_t kBarWidth = 30;
constexpr std::size_t kLongestTaskName = 24;

// This is added to the time left before rounding up, so that the meter never says that 0 seconds are left.
constexpr double kLeastSecondsLeft = 1e-9;

std::atomic<bool> stop_requested = false;

[[noreturn]] void fail_to_print() {
  fail<std::runtime_error>("cannot write to standard output: {}", std::strerror(errno));
}

/// Shows a bar with the time left on a terminal, or an occasional plain line in a log. Any thread may call `show`.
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
  const double pause = terminal ? (bar_is_up_ ? kBarInterval : kBarDelay)
                                : std::clamp(last_shown_, kShortestLogInterval, kLongestLogInterval);
  if (seconds - last_shown_ < pause || share <= first_share_) return;
  last_shown_ = seconds;
  share = std::min(share, 1.0);
  const std::string left =
      format_seconds(std::ceil((seconds - first_seconds_) * (1 - share) / (share - first_share_) + kLeastSecondsLeft));
  if (!terminal) return tell(fmt::format("{}: {:.0f}% done, about {} left\n", printable(task_), 100 * share, left));
  bar_is_up_ = true;
  tell(fmt::format("\r{} [{:<{}}] {:3.0f}%  {} left\033[K", printable(shorten(task_, kLongestTaskName)),
                   std::string(static_cast<std::size_t>(kBarWidth * share), '#'), kBarWidth, 100 * share, left));
}

std::function<bool()> catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    const auto before = std::signal(number, [](int) { stop_requested = true; });
    // nohup starts a program with SIGHUP ignored, and that must stay so.
    if (number == SIGHUP && before == SIG_IGN) std::signal(number, SIG_IGN);
  }
  return [] { return stop_requested.load(); };
}

Progress make_progress_meter(const std::string& task) {
  return [meter = std::make_shared<ProgressMeter>(task)](double share) { meter->show(share); };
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
  return {.warn = [](const std::string& warning) { tell(printable("Warning: " + warning) + '\n'); },
          .tell = [](const std::string& line) { tell(line + '\n'); },
          .meter = make_progress_meter,
          .defer_stop = catch_stop_signals,
          .program = os::own_program_path()};
}

}  // namespace marklab
