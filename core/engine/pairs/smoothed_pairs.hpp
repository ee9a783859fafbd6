#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "core/engine/pairs/binned_pairs.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/pairs/smoothing_kernels.hpp"

namespace marklab {

std::vector<double> distance_grid(double r_max, std::size_t count);

/// All of an estimate that does not depend on the marks: the pairs, their weights, and the smoothing.
class SmoothedPairs {
 public:
  /// `factors` holds a set of point factors for each of one or two weightings. The settings leave nothing
  /// open but the bandwidth.
  SmoothedPairs(std::unique_ptr<PairSearch> search, const PairSettings& settings, PointFactors factors);

  [[nodiscard]] const std::vector<double>& r() const { return r_; }
  [[nodiscard]] const std::vector<std::size_t>& defined() const { return defined_; }  ///< Indices into r.
  [[nodiscard]] double bandwidth() const { return bandwidth_; }
  [[nodiscard]] std::uint64_t pair_count() const { return distances_.pairs; }
  [[nodiscard]] std::size_t weightings() const { return factors_.size(); }

  /// The sum of K(d - r) w over the ordered pairs, at each r.
  [[nodiscard]] const std::vector<double>& denominator(std::size_t weighting) const { return denominators_[weighting]; }

  /// How many equally weighted pairs would give a mean as precise as these weights do.
  [[nodiscard]] double effective_pairs(std::size_t weighting) const { return effective_pairs_[weighting]; }

  [[nodiscard]] std::size_t tile_count() const { return search_->tile_count(); }
  /// Whether `tile` costs nothing.
  [[nodiscard]] bool keeps_tiles(bool ordered) const { return !ordered && !kept_tiles_.empty(); }
  [[nodiscard]] std::shared_ptr<const BinnedPairs> tile(std::size_t index, bool ordered) const;

  /// The rows of kLanes sums that a term needs, by weighting. They start from zero.
  [[nodiscard]] std::size_t sum_rows() const { return weightings() * occupied_.size() * bins_.stride(); }

  [[nodiscard]] simd::TileView view_of(const BinnedPairs& tile) const {
    constexpr std::size_t kMostRowsInCache = 512;
    return {tile.runs, tile.pairs.data(), tile.weights.data(), channel_rows_, factors_[0].size() > kMostRowsInCache};
  }

  void add_pairs(const BinnedPairs& tile, const simd::Term& term, const float* table, float* sums) const;

  /// Whether the smoothing goes by way of nodes, as the Gaussian's does.
  [[nodiscard]] bool has_nodes() const { return bands_[0].size() > 1; }

  /// Takes a weighting's sums to the term's weighted means at the nodes, or without those at the defined distances.
  [[nodiscard]] const simd::BandMatrix& first_stage(std::size_t weighting) const { return bands_[weighting][0]; }
  [[nodiscard]] const simd::BandMatrix& nodes_to_distances(std::size_t weighting) const {
    return bands_[weighting].at(1);
  }

  /// Of the first stage's result, in any weighting.
  [[nodiscard]] std::size_t node_rows() const {
    return std::max(first_stage(0).rows, first_stage(weightings() - 1).rows);
  }

  /// Applies the first stage to a table with the sums of all weightings.
  void take_means(std::size_t weighting, const float* sums, float* means) const;

 private:
  /// For each weighting and then without weights, a sum for each row.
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
  std::vector<std::shared_ptr<BinnedPairs>> kept_tiles_;
  std::vector<std::uint32_t> occupied_;
  std::vector<std::size_t> channel_rows_;
  std::vector<std::size_t> defined_;
  std::vector<std::vector<double>> denominators_;
  std::vector<double> effective_pairs_;
  std::vector<std::vector<simd::BandMatrix>> bands_;
};

}  // namespace marklab
