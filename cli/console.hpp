#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "core/base/parallel.hpp"

namespace marklab {

/// To standard output. A failed write is an error.
void print(std::string_view text);

/// NFS and quotas may report a full disk only now.
void close_standard_output();

/// To standard error.
void tell(std::string_view text);
void warn(const std::vector<std::string>& warnings, const std::string& context = "");

/// A bar with the time left on a terminal, and an occasional plain line in a log. Quick work shows nothing.
class ProgressMeter {
 public:
  explicit ProgressMeter(std::string task) : task_(std::move(task)) {}
  ~ProgressMeter();
  ProgressMeter(const ProgressMeter&) = delete;
  ProgressMeter& operator=(const ProgressMeter&) = delete;

  [[nodiscard]] Progress callback() {
    return [this](double share) { show(share); };
  }

 private:
  void show(double share);

  std::string task_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double last_shown_ = 0;
  double first_seconds_ = -1;
  double first_share_ = 0;
  bool bar_is_up_ = false;
};

/// From now on SIGINT, SIGTERM and SIGHUP only make the returned function true.
std::function<bool()> catch_stop_signals();

}  // namespace marklab
