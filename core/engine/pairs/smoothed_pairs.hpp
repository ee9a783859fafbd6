#pragma once

// Holds the part of an estimate that does not depend on the marks: the close pairs, their weights and the smoothing. It
// is made once for a pattern, and serves every mark, statistic and labelling.
//
// A curve is made in three steps. add_pairs sums a term into bins of distance, and take_means smooths the sums into
// weighted means. For the Gaussian kernel those means stand at nodes half a bandwidth apart, and nodes_to_distances
// takes them to the distances r.

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "core/engine/pairs/binned_pairs.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/pairs/function_plan.hpp"
#include "core/engine/pairs/smoothing_kernels.hpp"

namespace marklab {

/// Returns `count` evenly spaced distances from 0 to exactly `r_max`.
std::vector<double> distance_grid(double r_max, std::size_t count);

class SmoothedPairs {
 public:
  /// Bins the pairs and prepares the smoothing. Throws Untestable if there is no pair, if no pair is near any of the
  /// distances, or if the Gaussian's bandwidth is far too narrow for the longest pair.
  ///
  /// `factors` must hold a set of point factors for each of one or two weightings. The distances `r` are evenly
  /// spaced from 0, and the search must reach to the last.
  SmoothedPairs(std::unique_ptr<PairSearch> search, std::vector<double> r, const FunctionPlan& plan,
                PointFactors factors);

  [[nodiscard]] const std::vector<double>& r() const { return r_; }
  /// Returns the indices into r() of the distances that have a pair near them. Curves are defined only there.
  [[nodiscard]] const std::vector<std::size_t>& defined() const { return defined_; }
  [[nodiscard]] double bandwidth() const { return bandwidth_; }
  [[nodiscard]] std::uint64_t pair_count() const { return distances_.pairs; }
  [[nodiscard]] const std::vector<DistanceGap>& gaps() const { return distances_.gaps; }
  [[nodiscard]] std::size_t weightings() const { return factors_.size(); }

  /// Returns the sum of K(d - r) w over the ordered pairs at each r, for the kernel K, distance d and weight w.
  [[nodiscard]] const std::vector<double>& denominator(std::size_t weighting) const { return denominators_[weighting]; }

  /// Returns how many equally weighted pairs would give a mean as precise as this weighting does.
  [[nodiscard]] double effective_pairs(std::size_t weighting) const { return effective_pairs_[weighting]; }

  [[nodiscard]] std::size_t tile_count() const { return search_->tile_count(); }
  /// Returns whether the binned tiles are kept in memory. Otherwise each call of tile() bins its pairs again.
  [[nodiscard]] bool keeps_tiles(bool ordered) const { return !ordered && !kept_tiles_.empty(); }
  /// Returns a tile's binned pairs. With `ordered`, each pair is listed in both directions.
  [[nodiscard]] std::shared_ptr<const BinnedPairs> tile(std::size_t index, bool ordered) const;

  /// Returns how many rows of kLanes sums a term needs. The first weighting's rows come before the second's.
  [[nodiscard]] std::size_t sum_rows() const { return weightings() * occupied_.size() * bins_.stride(); }

  /// Returns a tile in the form that the kernels take. The view is valid as long as the tile and this object are.
  [[nodiscard]] simd::TileView view_of(const BinnedPairs& tile) const {
    // A table of this many rows takes 64 KiB. A larger table is taken not to fit in the first-level cache.
    constexpr std::size_t kMostRowsInCache = 512;
    return {.runs = tile.runs,
            .pairs = tile.pairs.data(),
            .weights = tile.weights.data(),
            .channel_rows = channel_rows_,
            .has_large_table = factors_[0].size() > kMostRowsInCache};
  }

  /// Adds weight times term to `sums` for each pair of a tile, in each lane. `table` has a row of kLanes values for
  /// each point. `sums` has sum_rows() rows, which the caller must set to zero before the first tile.
  void add_pairs(const BinnedPairs& tile, const simd::Term& term, const float* table, float* sums) const;

  /// Returns whether the smoothing has two stages with nodes between them, which is so for the Gaussian kernel.
  [[nodiscard]] bool has_nodes() const { return bands_[0].size() > 1; }

  /// Returns the matrix that takes a weighting's sums to weighted means. The means stand at the nodes if there are
  /// nodes, and otherwise at the defined distances.
  [[nodiscard]] const simd::BandMatrix& first_stage(std::size_t weighting) const { return bands_[weighting][0]; }
  /// Returns the matrix that takes the means at the nodes to the defined distances. There must be nodes.
  [[nodiscard]] const simd::BandMatrix& nodes_to_distances(std::size_t weighting) const {
    return bands_[weighting].at(1);
  }

  /// Returns the most rows that the first stage gives in any weighting.
  [[nodiscard]] std::size_t node_rows() const {
    return std::max(first_stage(0).rows, first_stage(weightings() - 1).rows);
  }

  /// Applies a weighting's first stage. `sums` is the whole table that add_pairs has filled, and `means` needs room for
  /// node_rows() rows of kLanes values.
  void take_means(std::size_t weighting, const float* sums, float* means) const;

 private:
  /// The sum of the pairs' weights in each occupied row. There is a list for each weighting, and a last list in which
  /// every weight is 1.
  using Moments = std::vector<std::vector<double>>;

  Moments bin_all(std::span<const EdgeWeightedTile> weighted_tiles);
  Moments take_occupied(const BinTotals& totals);
  Moments bin_for_gaussian(std::span<const EdgeWeightedTile> weighted_tiles);
  void prepare_smoothing(const Moments& moments, Smoothing smoothing);
  void add_bands(const std::vector<SparseRows>& stages, const std::vector<double>& moments);
  void assign_rows(BinnedPairs& tile) const;

  std::vector<double> r_;
  std::unique_ptr<PairSearch> search_;
  DistanceSummary distances_;
  double bandwidth_;
  PairSearch::Weigher weigh_;
  PointFactors factors_;
  DistanceBins bins_;
  std::vector<std::shared_ptr<BinnedPairs>> kept_tiles_;  ///< Empty if the pairs are too many to keep.
  /// The bins, or for the Gaussian the splines, that some pair adds to, in rising order. Only these have rows of sums.
  std::vector<std::uint32_t> occupied_;
  std::vector<std::size_t> channel_rows_;  ///< See simd::TileView::channel_rows.
  std::vector<std::size_t> defined_;
  std::vector<std::vector<double>> denominators_;
  std::vector<double> effective_pairs_;
  std::vector<std::vector<simd::BandMatrix>> bands_;  ///< The one or two stages of each weighting.
};

}  // namespace marklab
