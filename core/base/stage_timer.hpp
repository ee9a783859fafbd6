#pragma once

#include <chrono>
#include <string>

namespace marklab {

enum class Stage { kSimulate, kIntensity, kPairs, kPermute, kPairLoop, kSmooth, kEnvelope, kStore };

/// Adds its lifetime to a stage's total when MARKLAB_PROFILE is set. The totals are for one thread's runs.
class StageTimer {
 public:
  explicit StageTimer(Stage stage, double multiply_adds = 0);
  ~StageTimer();
  StageTimer(const StageTimer&) = delete;
  StageTimer& operator=(const StageTimer&) = delete;

 private:
  Stage stage_;
  double multiply_adds_;
  std::chrono::steady_clock::time_point start_;
};

bool profiling();

/// A line for each stage: "profile", its name, its seconds and the multiply-adds that it counted.
std::string profile_report();

}  // namespace marklab
