#include "core/intensity/kernel_sum.hpp"

#include "core/base/parallel.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {
namespace {

// Sources are ignored beyond this many bandwidths, as in simd::sum_gaussians.
constexpr double kReach = 10;

// A patch is at most this many bandwidths wide, or half as many in three dimensions. That bounds the memory of its
// grid. Smaller patches would spread more of the sources again for each neighbouring patch.
constexpr double kPatchSide = 64;

// A patch with more targets than this is split, so that threads can share the work. A narrow patch is not split,
// because each part would have to spread most of the same sources again.
constexpr std::size_t kPatchPoints = 1U << 15U;
constexpr double kWidestUnsplitPatch = 3 * kReach;

// Spreading or gathering a point on one layer of the grid costs about as much as this many pairs of a direct sum.
constexpr std::size_t kPairsPerGridPoint = 100;

// The grid's error does not shrink with the sum. So a sum below this share of the largest weight, as at an isolated
// point, is taken again directly.
constexpr double kLeastGridSum = 0.01;

/// A Gaussian is the convolution of two narrower Gaussians, and the trapezoid rule with nodes half a bandwidth apart
/// gets that integral right to 1e-8. So the sources are spread on such a grid with the first narrow Gaussian, and each
/// target gathers from the grid with the second. Lengths here are in bandwidths.
class SpreadGrid {
 public:
  SpreadGrid(Point extent, bool has_depth)
      : columns_(nodes(extent.x)),
        rows_(nodes(extent.y)),
        has_depth_(has_depth),
        values_(columns_ * rows_ * (has_depth ? nodes(extent.z) : 1)) {}

  /// Returns the number of nodes along an axis, with room for the sources within reach of either end.
  static std::size_t nodes(double extent) { return static_cast<std::size_t>(2 * (extent + 2 * kReach)) + kTaps + 2; }

  void spread(Point p, double weight) {
    for_each_square(p, [&](std::size_t corner, double share, const simd::Taps& up, const simd::Taps& across) {
      simd::spread_taps(weight * share, up, across, values_.data() + corner, columns_);
    });
  }

  [[nodiscard]] double gather(Point p) const {
    double sum = 0;
    for_each_square(p, [&](std::size_t corner, double share, const simd::Taps& up, const simd::Taps& across) {
      sum += share * simd::gather_taps(up, across, values_.data() + corner, columns_);
    });
    return sum / kernel_volume(1, has_depth_ ? 3 : 2);
  }

 private:
  static constexpr std::size_t kTaps = simd::kTaps;
  struct Taps {
    std::size_t first;
    simd::Taps weights;
  };

  /// Returns exp(-(node - position)^2) at the kTaps nearest nodes of an axis. A recurrence from the middle node
  /// outwards saves an exp for each node.
  static Taps taps(double position) {
    constexpr std::size_t kMiddle = kTaps / 2 - 1;
    constexpr double kDecay = 0.6065306597126334;  // exp(-1/2)
    const double steps = std::max(0.0, 2 * (position + kReach));
    const double offset = (std::floor(steps) - steps) / 2;
    Taps result;
    result.first = static_cast<std::size_t>(steps);
    double before = std::exp(-square(offset));
    double after = before;
    double onward = std::exp(-offset - 0.25);
    double backward = kDecay / onward;
#pragma GCC unroll 10
    for (std::size_t k = 0; k <= kMiddle; ++k, onward *= kDecay, backward *= kDecay) {
      result.weights[kMiddle - k] = before;
      before *= backward;
      after *= onward;
      result.weights[kMiddle + 1 + k] = after;
    }
    return result;
  }

  /// Calls `visit` for the square of nodes around a point in each nearby layer of the grid. The arguments are the index
  /// of the square's corner, the layer's weight, and the weights along y and along x.
  template <class Visit>
  void for_each_square(Point p, const Visit& visit) const {
    const Taps across = taps(p.x);
    const Taps up = taps(p.y);
    const Taps deep = has_depth_ ? taps(p.z) : Taps{0, {1}};
    for (std::size_t layer = 0; layer < (has_depth_ ? kTaps : 1); ++layer) {
      const std::size_t corner = ((deep.first + layer) * rows_ + up.first) * columns_ + across.first;
      visit(corner, deep.weights[layer], up.weights, across.weights);
    }
  }

  std::size_t columns_;
  std::size_t rows_;
  bool has_depth_;
  std::vector<double> values_;
};

/// The targets in one node of the tree, with the sources that reach them. Coordinates are in bandwidths, and are
/// measured from the node's lowest corner.
struct Patch {
  Point extent;
  simd::Sites targets;
  simd::Sites sources;
  std::vector<double> weights;
  std::vector<double> own_source;  ///< For each target, the index of the source to leave out. It is empty if none is.
  bool has_depth;

  void append(simd::Sites& sites, Point p) const {
    sites.x.push_back(p.x);
    sites.y.push_back(p.y);
    if (has_depth) sites.z.push_back(p.z);
  }
  [[nodiscard]] Point at(const simd::Sites& sites, std::size_t k) const {
    return {sites.x[k], sites.y[k], has_depth ? sites.z[k] : 0};
  }
};

std::vector<double> sum_on_grid(const Patch& patch) {
  SpreadGrid grid(patch.extent, patch.has_depth);
  for (std::size_t j = 0; j < patch.weights.size(); ++j) {
    grid.spread(patch.at(patch.sources, j), patch.weights[j]);
  }
  const double small = kLeastGridSum * *std::max_element(patch.weights.begin(), patch.weights.end());
  std::vector<double> sums(patch.targets.x.size());
  std::vector<std::size_t> too_small;
  simd::Sites again;
  std::vector<double> own_source;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const Point target = patch.at(patch.targets, k);
    sums[k] = grid.gather(target);
    if (!patch.own_source.empty()) sums[k] -= patch.weights[static_cast<std::size_t>(patch.own_source[k])];
    if (sums[k] >= small) continue;
    too_small.push_back(k);
    patch.append(again, target);
    if (!patch.own_source.empty()) own_source.push_back(patch.own_source[k]);
  }
  const auto exact = simd::sum_gaussians(again, patch.sources, patch.weights, own_source);
  for (std::size_t k = 0; k < too_small.size(); ++k) sums[too_small[k]] = exact[k];
  return sums;
}

}  // namespace

std::vector<double> kernel_sum(const PointTree& targets, const PointTree& sources, std::span<const double> weights,
                               double bandwidth, bool leave_one_out) {
  const bool has_depth = sources.box().depth() > 0 || targets.box().depth() > 0 || sources.box().z0 != targets.box().z0;
  const std::size_t grid_cost = kPairsPerGridPoint * (has_depth ? simd::kTaps : 1);
  const auto nodes = targets.cover([&](const PointTree::Node& node) {
    const double side = node.box.longer_side() / bandwidth;
    return side <= kPatchSide / (has_depth ? 2 : 1) && (node.size() <= kPatchPoints || side <= kWidestUnsplitPatch);
  });
  std::vector<double> sums(targets.size());
  parallel_for(nodes.size(), [&](std::size_t index) {
    const PointTree::Node& node = nodes[index];
    const auto in_patch = [&](Point p) { return 1 / bandwidth * (p - node.box.low()); };
    const Box reach = node.box.grown(kReach * bandwidth);
    Patch patch{.extent = in_patch({node.box.x1, node.box.y1, node.box.z1}), .has_depth = has_depth};
    for (std::uint32_t k = node.begin; k < node.end; ++k) patch.append(patch.targets, in_patch(targets.points()[k]));
    sources.leaves_near(node.box, kReach * bandwidth, [&](const PointTree::Node& leaf) {
      for (std::uint32_t j = leaf.begin; j < leaf.end; ++j) {
        if (!reach.contains(sources.points()[j])) continue;
        if (leave_one_out && j >= node.begin && j < node.end) {
          patch.own_source.push_back(static_cast<double>(patch.weights.size()));
        }
        patch.append(patch.sources, in_patch(sources.points()[j]));
        patch.weights.push_back(weights[j]);
      }
    });
    const bool direct = node.size() * patch.weights.size() <= grid_cost * (node.size() + patch.weights.size());
    const auto found = direct ? simd::sum_gaussians(patch.targets, patch.sources, patch.weights, patch.own_source)
                              : sum_on_grid(patch);
    std::copy(found.begin(), found.end(), sums.begin() + node.begin);
  });
  return sums;
}

}  // namespace marklab
