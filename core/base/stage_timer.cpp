#include "core/base/stage_timer.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <cstdlib>

namespace marklab {
namespace {

struct Total {
  const char* name;
  std::atomic<double> seconds = 0;
  std::atomic<double> multiply_adds = 0;
};

/// The entries are in the order of the enumerators of Stage.
std::array<Total, 8> totals{
    {{"simulate"}, {"intensity"}, {"pairs"}, {"permute"}, {"pair-loop"}, {"smooth"}, {"envelope"}, {"store"}}};

}  // namespace

bool profiling() {
  static const bool on = std::getenv("MARKLAB_PROFILE") != nullptr;
  return on;
}

StageTimer::StageTimer(Stage stage, double multiply_adds) : stage_(stage), multiply_adds_(multiply_adds) {
  if (profiling()) start_ = std::chrono::steady_clock::now();
}

StageTimer::~StageTimer() {
  if (!profiling()) return;
  Total& total = totals[static_cast<std::size_t>(stage_)];
  total.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  total.multiply_adds += multiply_adds_;
}

std::string profile_report() {
  std::string report;
  for (const Total& total : totals) {
    report += fmt::format("profile {} {:.6f} {:.0f}\n", total.name, total.seconds.load(), total.multiply_adds.load());
  }
  return report;
}

}  // namespace marklab
