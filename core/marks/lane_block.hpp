#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/nulls/labellings.hpp"
#include "core/nulls/null_model.hpp"
#include "core/pairs/pair_plan.hpp"

namespace marklab {

/// A curve to compute for every labelling.
struct MarkCurve {
  TestFunction function;
  const MarkNull* null;
};

/// kLanes labellings on their way through the pair loop: their tables of marks, and each function's running sums.
class LaneBlock {
 public:
  LaneBlock(const PairPlan& plan, std::span<const MarkCurve> curves, const Labellings& labellings, std::size_t index);

  static double bytes(const PairPlan& plan, std::span<const MarkCurve> curves, std::size_t points);

  void add(const BinnedPairs& tile);

  /// Writes the block's columns of the sets, which are listed by function and then by weighting.
  void finish(std::span<CurveSet<float>> sets);

 private:
  struct Sums {
    simd::Term term;
    const float* table;
    Buffer<float> recent;
    std::vector<double> settled;
  };

  void settle();

  const PairPlan& plan_;
  std::span<const MarkCurve> curves_;
  std::size_t first_lane_;
  std::map<Codes, Buffer<float>> tables_;
  std::vector<Sums> sums_;
  std::size_t recent_runs_ = 0;
};

}  // namespace marklab
