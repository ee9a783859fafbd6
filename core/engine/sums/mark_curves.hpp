#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/engine/sums/curve_block.hpp"
#include "core/engine/sums/labellings.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// Takes the curves of one function in one weighting. Called from several threads at once.
using CurveSink = std::function<void(std::size_t function, std::size_t weighting, const CurveSet<float>& curves)>;

class MarkCurves {
 public:
  /// With `may_share` a mark's statistics share their sums, so that a curve's rounding depends on which others are
  /// wanted.
  MarkCurves(const SmoothedPairs& pairs, bool may_share) : pairs_(pairs), may_share_(may_share) {}

  /// Every wanted curve under every labelling, as many at a time as memory comfortably allows.
  void compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
               const Progress& progress);

 private:
  const SmoothedPairs& pairs_;
  bool may_share_;
  std::optional<PointShares> shares_;  ///< Made when first needed.
};

}  // namespace marklab
