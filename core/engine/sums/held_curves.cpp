#include "core/engine/sums/held_curves.hpp"

#include <algorithm>

#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"

namespace marklab {

using simd::kLanes;

HeldCurves::HeldCurves(const SmoothedPairs& pairs, std::size_t weighting, std::size_t labellings)
    : pairs_(pairs),
      weighting_(weighting),
      labellings_(labellings),
      rows_(std::min(pairs.first_stage(weighting).rows, pairs.defined().size())),
      at_nodes_(rows_ < pairs.defined().size()),
      blocks_(lane_blocks(labellings) * rows_ * kLanes) {}

double HeldCurves::bytes(const SmoothedPairs& pairs, std::size_t labellings) {
  return static_cast<double>(lane_blocks(labellings) * std::min(pairs.node_rows(), pairs.defined().size()) * kLanes *
                             sizeof(float));
}

void HeldCurves::hold(std::size_t block, const float* means) {
  const StageTimer timer(Stage::kSmooth);
  float* place = blocks_.data() + block * rows_ * kLanes;
  if (pairs_.has_nodes() && !at_nodes_)
    return simd::multiply(pairs_.nodes_to_distances(weighting_), {means}, place, kLanes);
  std::copy_n(means, rows_ * kLanes, place);
}

CurveSet<float> HeldCurves::expand(const Ties& ties) const {
  // A task expands this many blocks, and so writes 4 KiB of each row in one stretch.
  constexpr std::size_t kBlocksPerTask = 32;
  const StageTimer timer(Stage::kSmooth);
  CurveSet<float> set(pairs_.defined().size(), labellings_, ties);
  const std::size_t blocks = lane_blocks(labellings_);
  parallel_for((blocks + kBlocksPerTask - 1) / kBlocksPerTask, [&](std::size_t part) {
    const simd::Tables tables{.first = blocks_.data() + part * kBlocksPerTask * rows_ * kLanes,
                              .count = std::min(kBlocksPerTask, blocks - part * kBlocksPerTask),
                              .rows = rows_};
    float* result = set.row(0).data() + part * kBlocksPerTask * kLanes;
    if (at_nodes_) return simd::multiply(pairs_.nodes_to_distances(weighting_), tables, result, set.stride());
    for (std::size_t row = 0; row < rows_; ++row) {
      for (std::size_t k = 0; k < tables.count; ++k)
        std::copy_n(tables.first + (k * rows_ + row) * kLanes, kLanes, result + row * set.stride() + k * kLanes);
    }
  });
  return set;
}

}  // namespace marklab
