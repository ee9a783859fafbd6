#pragma once

// This is a simple profiler, which the environment variable MARKLAB_PROFILE switches on. The times of all threads are
// added together, so the totals match the elapsed time only in a run on one thread.

#include <chrono>
#include <string>

namespace marklab {

enum class Stage { kSimulate, kIntensity, kPairs, kPermute, kPairLoop, kSmooth, kEnvelope, kStore };

/// Adds its own lifetime, and the given number of multiply-adds, to a stage's totals if profiling is on.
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

/// Returns a line for each stage: the word "profile", the stage's name, its seconds and its multiply-adds.
std::string profile_report();

}  // namespace marklab
