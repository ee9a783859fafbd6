#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/engine/pairs/point_shares.hpp"
#include "core/engine/sums/held_curves.hpp"
#include "core/engine/sums/lane_filler.hpp"

namespace marklab {

/// A curve to compute for every labelling.
struct MarkCurve {
  TestFunction function;
  const LaneFiller* filler;
};

/// Beyond this beta a product is mostly its linear part, and a shortcut by way of it would lose digits.
inline constexpr float kLargestShortcutBeta = 4;

/// A term as constant + factor * base + g(a) + g(b), for a base that is summed over the pairs anyway.
struct Derivation {
  std::size_t base = 0;  ///< The curve whose term that is. A sparse mark's base is the product of its values.
  float constant = 0;
  float factor = 1;
  float linear = 0;
  float quadratic = 0;

  [[nodiscard]] bool needs_shares() const { return linear != 0 || quadratic != 0; }
  [[nodiscard]] float g(float value) const { return (quadratic * value + linear) * value; }
};

/// Curves that go over the pairs together.
struct CurveBatch {
  const SmoothedPairs& pairs;
  const Labellings& labellings;
  std::span<const MarkCurve> curves;
  std::vector<std::optional<Derivation>> derivations;  ///< For each curve.
  const PointShares* shares = nullptr;
  /// For each curve its means in each weighting, and then likewise any local means.
  std::vector<std::vector<HeldCurves>> held;
};

/// Some labellings of a batch on their way through the pairs.
class CurveBlock {
 public:
  virtual ~CurveBlock() = default;
  virtual void add(const BinnedPairs& tile) = 0;

  /// Hands the block's means to the batch.
  virtual void finish() = 0;
};

/// Sums in single precision, which move to double precision before rounding piles up.
class RunningSums {
 public:
  RunningSums(std::size_t size, std::size_t most_runs) : size_(size), most_runs_(most_runs), recent_(size) {
    std::fill_n(recent_.data(), size, 0.F);
  }

  /// Where to add a tile's pairs.
  float* destination_for(const BinnedPairs& tile) {
    if (runs_ >= most_runs_) {
      settled_.resize(size_);
      for (std::size_t k = 0; k < size_; ++k) settled_[k] += std::exchange(recent_[k], 0.F);
      runs_ = 0;
    }
    runs_ += tile.most_runs_in_a_bin;
    return recent_.data();
  }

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
