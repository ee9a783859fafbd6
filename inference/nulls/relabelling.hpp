#pragma once

// The kind of null model in which the points stay where they are, and only their marks change. The pairs and their
// weights are then the same for every null curve, so the engine takes many labellings through them at once.
//
// Such a model only has to say how one mark is relabelled.

#include <functional>
#include <memory>

#include "core/engine/sums/lane_filler.hpp"
#include "inference/nulls/null_source.hpp"

namespace marklab {

/// One mark under a null model that relabels. `fill` gives the engine the marks of each labelling.
class RelabelledMark : public LaneFiller {
 public:
  /// Returns what is averaged over the pairs. Throws Untestable if this mark has no such statistic under this model.
  virtual TestFunction test_function(const Statistic& statistic) = 0;

  [[nodiscard]] virtual NullFit fit() const { return {}; }
};

/// Takes a mark whose values match the prepared pattern's points. The function may capture what all marks share.
using Relabel = std::function<std::unique_ptr<RelabelledMark>(Marks)>;

/// Returns a source that calls `relabel` once for each mark.
std::unique_ptr<NullSource> relabelling(const NullContext& context, Relabel relabel);

}  // namespace marklab
