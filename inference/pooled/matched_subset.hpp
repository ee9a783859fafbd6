#pragma once

// One slide or field of view in a screen. Its points are kept in slots, in rising order of size, so that each run of a
// matched shuffle is one stretch of slots.
//
// A mark's residual at a point is its value less what the point's size predicts. All points of a run have the same
// prediction, so a shuffle only moves the residuals.

#include <cstdint>
#include <span>
#include <vector>

#include "core/base/random.hpp"
#include "inference/pooled/nested_grids.hpp"

namespace marklab {

/// A value that is not 0, at a point or in a slot.
struct PointValue {
  std::uint32_t point;
  float value;
};

/// A mark's prediction at a point is `mean` plus `slope` times the point's size term.
struct Prediction {
  float mean = 0;
  float slope = 0;
};

class MatchedSubset {
 public:
  struct Fit {
    Prediction prediction;
    double variance_in_runs = 0;  ///< This is 0 if no shuffle would change the mark.
  };

  /// The points must be in rising order of their sizes. Without sizes, marks are shuffled among all points.
  /// `matched_runs` explains `sizes_of_all`.
  MatchedSubset(std::span<const Point> points, const std::vector<double>& sizes, std::span<const double> sizes_of_all,
                const GridSides& sides);

  [[nodiscard]] std::size_t size() const { return run_of_slot_.size(); }
  [[nodiscard]] std::size_t run_count() const { return run_starts_.size() - 1; }
  [[nodiscard]] const std::vector<GridPath>& paths() const { return paths_; }
  /// Returns how often two points share a square, over all paths.
  [[nodiscard]] const PerGrid& pairs() const { return pairs_; }

  /// The mark has these values, whose slots must rise, and is 0 elsewhere.
  [[nodiscard]] Fit fit(std::span<const PointValue> values) const;

  /// Returns for each slot the mark's value less its mean in the slot's run.
  [[nodiscard]] std::vector<float> residuals_in_runs(std::span<const PointValue> values) const;

  /// Shuffles a list that has an entry for each slot, within the runs.
  void shuffle(std::span<std::uint32_t> by_slot, RandomStream stream) const;

 private:
  std::vector<std::uint32_t> run_of_slot_;
  std::vector<std::uint32_t> run_starts_;  ///< The last entry is the number of slots.
  std::vector<double> size_terms_;         ///< Each run has one. Their mean over the points is 0.
  double size_term_squares_ = 0;
  std::vector<GridPath> paths_;
  PerGrid pairs_{};
};

}  // namespace marklab
