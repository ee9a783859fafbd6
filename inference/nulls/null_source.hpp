#pragma once

// The seam between a test and its null model. A null model is a source of null curves: for a mark and a statistic, it
// gives the observed curve and as many curves as are wanted under its hypothesis. The test only ranks them.
//
// Most sources build on relabelling.hpp. There the points stay where they are, and only the marks change, which lets
// the fast engine reuse the pairs. A test of points without marks has another seam, which is point_null.hpp.

#include <functional>
#include <span>

#include "core/base/parallel.hpp"
#include "inference/prepared_pattern.hpp"

namespace marklab {

/// What a source is made from. It may keep these references, which outlive it.
struct NullContext {
  const PreparedPattern& pattern;
  const Plan& plan;
  const FunctionPlan& function;  ///< A source serves one function of the plan.
  const WeightedPairs& pairs;    ///< These are the observed pairs, weighed for that function.
  RandomStream stream;
  bool may_share_sums;
};

/// Takes the curves of one statistic of one mark in one weighting, with the observed curve first. `curve` is the
/// number of the curve, and `weighting` an index into the plan's. It may be called from several threads at once.
using NullCurveSink = std::function<void(std::size_t curve, std::size_t weighting, const CurveSet<float>& curves,
                                         const CurveScale& scale)>;

class NullSource {
 public:
  virtual ~NullSource() = default;

  /// Prepares one statistic of one mark. The curves that are accepted are numbered from 0, and the statistics of a mark
  /// are added one after the other. Throws Untestable if the mark has no such curve under this null model.
  virtual void add_curve(std::size_t mark, const Statistic& statistic) = 0;

  /// Returns what was fitted to the mark that was added last. Values for each point match the prepared pattern's.
  [[nodiscard]] virtual NullFit fit() const { return {}; }

  /// Calls `sink` once for each of these curves in each weighting, with `count` null curves. Null curve k must follow
  /// from the context's stream and k alone. Threads then cannot change a result, and a screen's later stages begin
  /// with the curves of the earlier ones.
  virtual void draw(std::span<const std::size_t> curves, std::size_t count, const NullCurveSink& sink,
                    const Progress& progress) = 0;

  /// Forgets the curves that were added, to free their memory before the next marks.
  virtual void clear() = 0;
};

}  // namespace marklab
