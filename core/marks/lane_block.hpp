#pragma once

#include <span>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/marks/statistics.hpp"
#include "core/nulls/labellings.hpp"
#include "core/pairs/pair_plan.hpp"

namespace marklab {

/// kLanes labellings on their way through the pair loop: their tables of marks, and each function's running sums.
class LaneBlock {
 public:
  LaneBlock(const PairPlan& plan, std::span<const TestFunction> functions, const Labellings& labellings,
            std::size_t index);

  static double bytes(const PairPlan& plan, std::span<const TestFunction> functions, std::size_t points);

  void add(const BinnedPairs& tile);

  /// Writes the block's columns of the curves, which are listed by function and then by weighting.
  void finish(std::span<CurveSet<float>> curves);

 private:
  struct Sums {
    simd::Term term;
    const float* table;
    Buffer<float> recent;
    std::vector<double> settled;
  };

  void fill_tables(const Labellings& labellings, std::span<const TestFunction* const> owners);
  void settle();

  const PairPlan& plan_;
  std::span<const TestFunction> functions_;
  std::size_t first_lane_;
  std::vector<Buffer<float>> tables_;
  std::vector<Sums> sums_;
  std::size_t recent_runs_ = 0;
};

}  // namespace marklab
