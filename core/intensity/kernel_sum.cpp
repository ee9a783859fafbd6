#include "core/intensity/kernel_sum.hpp"

#include "core/base/parallel.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {
namespace {

// Lengths here are in bandwidths.
constexpr double kReach = 10;
constexpr double kPatchSide = 64;
constexpr std::size_t kPatchPoints = 1U << 15U;
constexpr std::size_t kPairsPerGridPoint = 100;  // What a point costs on the grid, counted in direct pairs.

/// A Gaussian is the convolution of two narrower ones, and the trapezoid rule at half a bandwidth gets that
/// integral right to 1e-8. So spread the sources on such a grid with one, and gather with the other.
class SpreadGrid {
 public:
  SpreadGrid(Point extent, bool has_depth)
      : columns_(nodes(extent.x)),
        rows_(nodes(extent.y)),
        has_depth_(has_depth),
        values_(columns_ * rows_ * (has_depth ? nodes(extent.z) : 1)) {}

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

  /// exp(-(node - position)^2) at the nearest nodes, by recurrence from the middle one outwards.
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

  /// Visits the square of nodes near a point in each layer, with its corner and its weights.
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

/// One node of targets, with the sources in its reach, relative to its corner.
struct Patch {
  Point extent;
  simd::Sites targets;
  simd::Sites sources;
  std::vector<double> weights;
  std::vector<double> own_source;  ///< For each target, if it is to be left out.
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
  // The grid's error is absolute, so small sums, as at isolated points, are taken directly.
  const double small = 0.01 * *std::max_element(patch.weights.begin(), patch.weights.end());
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
  const std::size_t grid_cost = kPairsPerGridPoint * (has_depth ? 20 : 1);
  const auto nodes = targets.cover([&](const PointTree::Node& node) {
    // Where every patch would spread most of the sources again, splitting gains nothing.
    const double side = node.box.longer_side() / bandwidth;
    return side <= kPatchSide / (has_depth ? 2 : 1) && (node.size() <= kPatchPoints || side <= 3 * kReach);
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
