#pragma once

// The entrance to the engine: it computes a list of curves under every labelling. The curves of all labellings can be
// too large to keep, so they are handed to a callback as they are finished, in no fixed order.

#include <functional>
#include <span>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/engine/sums/curve_block.hpp"
#include "core/engine/sums/labellings.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// Receives the curves of all labellings for one function, given by its index in the wanted list, and one weighting.
/// The values are means of the term, without the function's offset and factor. The set is valid only during the call,
/// and several threads may call at once.
using CurveSink = std::function<void(std::size_t function, std::size_t weighting, const CurveSet<float>& curves)>;

class MarkCurves {
 public:
  /// With `may_share`, one statistic of a mark may be derived from the sums of another. That is quicker, but a curve's
  /// rounding then depends on which other curves are wanted. `pairs` must outlive this object.
  MarkCurves(const SmoothedPairs& pairs, bool may_share) : pairs_(pairs), may_share_(may_share) {}

  /// Calls `sink` once for each wanted curve and each weighting. Curves of the same mark should be neighbours in
  /// `wanted`, so that they can share their work. `progress` may be empty. Throws if the curves do not fit in memory,
  /// and passes on any exception from `sink` or `progress`.
  void compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
               const Progress& progress);

 private:
  const SmoothedPairs& pairs_;
  bool may_share_;
  std::optional<PointShares> shares_;  ///< The shares are made when a curve first needs them.
};

}  // namespace marklab
