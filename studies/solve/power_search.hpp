#pragma once

// Decides how to spend a budget of replicates on a ladder of parameter values: first thinly over the whole ladder, and
// then in rounds around the position where the power seems to cross the target. The search runs nothing itself. The
// caller runs what `wanted` asks for, passes the outcomes to `advance`, and repeats until `is_done`.

#include <cstdint>

#include "studies/solve/power_curve.hpp"

namespace marklab {

class PowerSearch {
 public:
  PowerSearch(std::size_t steps, double target, std::uint32_t budget);

  /// Returns, for each step, the number n such that its replicates 1 to n are needed so far.
  [[nodiscard]] const std::vector<std::uint32_t>& wanted() const { return wanted_; }

  /// Takes the outcomes of exactly the wanted replicates, and updates the crossing. Then it either asks for more
  /// replicates, or ends the search. The search ends early if the crossing is plainly beyond the ladder, or cannot be
  /// estimated.
  void advance(const std::vector<Step>& steps);

  [[nodiscard]] bool is_done() const { return done_; }
  [[nodiscard]] const Crossing& crossing() const { return crossing_; }
  [[nodiscard]] std::uint32_t spent() const;

 private:
  // Each round aims better than the one before, but must wait for all of that round's replicates.
  static constexpr std::uint32_t kRounds = 8;

  double target_;
  std::uint32_t budget_;
  std::vector<std::uint32_t> wanted_;
  std::uint32_t rounds_left_ = kRounds;
  Crossing crossing_;
  bool done_ = false;
};

}  // namespace marklab
