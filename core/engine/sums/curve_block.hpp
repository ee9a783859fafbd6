#pragma once

// The types that the engine's two kinds of block share. A batch is a list of curves that pass through the pairs
// together, and a block computes the batch's curves for some of the labellings. LaneBlock does so for any marks, and
// SparseBlock for a mark that has the same value at most points.

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/engine/pairs/point_shares.hpp"
#include "core/engine/sums/held_curves.hpp"
#include "core/engine/sums/lane_filler.hpp"

namespace marklab {

/// A curve to compute for every labelling: a statistic of a mark, and the source of the mark's labellings.
struct MarkCurve {
  TestFunction function;
  const LaneFiller* filler;
};

/// Shortcuts are taken with the term a b + beta (a + b) only up to this |beta|. With a larger beta the term is mostly
/// its linear part, and a shortcut would lose the digits of the product.
inline constexpr float kLargestShortcutBeta = 4;

/// Expresses a term as constant + factor * base + g(a) + g(b), where the base is a term that is summed over the pairs
/// anyway, and g is a quadratic in the value at one point.
struct Derivation {
  /// The index in the batch of the curve whose term is the base. A sparse mark does not use this: its base is the
  /// product of its codes less the common code.
  std::size_t base = 0;
  float constant = 0;
  float factor = 1;
  float linear = 0;
  float quadratic = 0;

  [[nodiscard]] bool needs_shares() const { return linear != 0 || quadratic != 0; }
  [[nodiscard]] float g(float value) const { return (quadratic * value + linear) * value; }
};

/// Curves that pass through the pairs together, with the place for their results.
struct CurveBatch {
  const SmoothedPairs& pairs;
  const Labellings& labellings;
  std::span<const MarkCurve> curves;
  std::vector<std::optional<Derivation>> derivations;  ///< For each curve, or nothing if it is summed directly.
  const PointShares* shares = nullptr;                 ///< Must be set if a derivation needs the points' shares.
  /// For each curve, the means of its term in each weighting. If the curve has a `distance_mean`, the means of that
  /// term in each weighting follow.
  std::vector<std::vector<HeldCurves>> held;
};

/// Sums the curves of a batch for some of the labellings. Call add() for every tile, and then finish() once.
class CurveBlock {
 public:
  virtual ~CurveBlock() = default;
  virtual void add(const BinnedPairs& tile) = 0;

  /// Smooths the sums, and stores the means in the batch's `held`. Different blocks may finish at the same time.
  virtual void finish() = 0;
};

/// An array of sums that the kernels add to in single precision. From time to time the sums are moved to double
/// precision, so that rounding errors do not pile up over many tiles.
class RunningSums {
 public:
  /// The sums are moved between two tiles, once any of them may have taken `most_runs` runs of pairs.
  RunningSums(std::size_t size, std::size_t most_runs) : size_(size), most_runs_(most_runs), recent_(size) {
    std::fill_n(recent_.data(), size, 0.F);
  }

  /// Returns the array to which this tile's pairs must be added.
  float* destination_for(const BinnedPairs& tile) {
    if (runs_ >= most_runs_) {
      settled_.resize(size_);
      for (std::size_t k = 0; k < size_; ++k) settled_[k] += std::exchange(recent_[k], 0.F);
      runs_ = 0;
    }
    runs_ += tile.most_runs_in_a_bin;
    return recent_.data();
  }

  /// Returns the sums over all tiles, rounded to single precision.
  float* total() {
    for (std::size_t k = 0; k < settled_.size(); ++k) recent_[k] = static_cast<float>(settled_[k] + recent_[k]);
    settled_.clear();
    return recent_.data();
  }

 private:
  std::size_t size_;
  std::size_t most_runs_;
  std::size_t runs_ = 0;
  Buffer<float> recent_;
  std::vector<double> settled_;
};

}  // namespace marklab
