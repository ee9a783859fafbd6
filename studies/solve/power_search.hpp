#pragma once

#include <cstdint>

#include "studies/solve/power_curve.hpp"

namespace marklab {

/// Spends a budget of replicates on a ladder of values: first thinly over all of it, and then in rounds on either side
/// of where the power seems to cross the target.
class PowerSearch {
 public:
  PowerSearch(std::size_t steps, double target, std::uint32_t budget);

  /// For each step, how many of its first replicates are needed so far.
  [[nodiscard]] const std::vector<std::uint32_t>& wanted() const { return wanted_; }

  /// Takes the outcomes of exactly those, and asks for more unless it is done.
  void advance(const std::vector<Step>& steps);

  [[nodiscard]] bool is_done() const { return done_; }
  [[nodiscard]] const Crossing& crossing() const { return crossing_; }
  [[nodiscard]] std::uint32_t spent() const;

 private:
  double target_;
  std::uint32_t budget_;
  std::vector<std::uint32_t> wanted_;
  std::uint32_t rounds_left_ = 8;
  Crossing crossing_;
  bool done_ = false;
};

}  // namespace marklab
