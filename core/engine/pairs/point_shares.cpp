#include "core/engine/pairs/point_shares.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

using simd::kBandRows;
using simd::kLanes;

// Cubic splines have the most terms on a bin. Quadratic splines are padded with zeros, so that one loop serves both.
constexpr std::size_t kMostBasisTerms = 4;

std::size_t padded_nodes(const SmoothedPairs& pairs) { return (pairs.node_rows() + kLanes - 1) / kLanes * kLanes; }

/// The entries of the first smoothing stage for one bin: what each term of the bin's basis gives to the nodes nearby.
struct NodeTaps {
  std::size_t first_node = 0;
  std::size_t nodes = 0;
  std::vector<float> values;  ///< A row of `nodes` entries for each of kMostBasisTerms terms.

  /// Copies the entries of the bin whose `order` terms are the columns of `stage` from `row` on.
  void find(const simd::BandMatrix& stage, std::size_t row, std::size_t order) {
    const auto reaches = [&](const simd::BandMatrix::Strip& strip) {
      return strip.first_column < row + order && row < strip.first_column + strip.columns;
    };
    const std::size_t first = std::find_if(stage.strips.begin(), stage.strips.end(), reaches) - stage.strips.begin();
    const std::size_t end = stage.strips.rend() - std::find_if(stage.strips.rbegin(), stage.strips.rend(), reaches);
    first_node = first * kBandRows;
    nodes = end > first ? (end - first) * kBandRows : 0;
    values.assign(kMostBasisTerms * nodes, 0);
    for (std::size_t index = first; index < end; ++index) {
      const auto& strip = stage.strips[index];
      for (std::size_t column = std::max(row, strip.first_column);
           column < std::min(row + order, strip.first_column + strip.columns); ++column) {
        std::copy_n(stage.entries.data() + strip.offset + (column - strip.first_column) * kBandRows, kBandRows,
                    values.data() + (column - row) * nodes + (index - first) * kBandRows);
      }
    }
  }
};

/// Adds each pair of a tile to the shares of both of its points. `shares` has a row of nodes for each point.
void add_shares(const SmoothedPairs& pairs, const simd::TileView& tile, std::size_t weighting, float* shares) {
  const std::size_t channels = tile.channel_rows.size();
  const std::size_t order = channels / pairs.weightings();
  const std::size_t width = padded_nodes(pairs);
  NodeTaps taps;
  std::size_t pair = 0;
  for (const simd::Run run : tile.runs) {
    taps.find(pairs.first_stage(weighting), run.row, order);
    const float* terms = taps.values.data();
    const std::size_t nodes = taps.nodes;
    for (; pair < run.end; ++pair) {
      std::array<float, kMostBasisTerms> weights{};
      for (std::size_t k = 0; k < order; ++k)
        weights[k] = tile.weights[pair * channels + k * pairs.weightings() + weighting];
      float* first = shares + tile.pairs[pair].first / kLanes * width + taps.first_node;
      float* second = shares + tile.pairs[pair].second / kLanes * width + taps.first_node;
#pragma omp simd
      for (std::size_t k = 0; k < nodes; ++k) {
        const float share = weights[0] * terms[k] + weights[1] * terms[nodes + k] + weights[2] * terms[2 * nodes + k] +
                            weights[3] * terms[3 * nodes + k];
        first[k] += share;
        second[k] += share;
      }
    }
  }
}

}  // namespace

PointShares::PointShares(const SmoothedPairs& pairs, std::size_t points)
    : pairs_(pairs), points_(points), tables_(pairs.weightings()) {
  const StageTimer timer(Stage::kPairs);
  const std::size_t width = padded_nodes(pairs);
  std::vector all(tables_.size(), std::vector<float>(points * width));
  for (std::size_t index = 0; index < pairs.tile_count(); ++index) {
    const auto tile = pairs.tile(index, false);
    parallel_for(all.size(), [&](std::size_t weighting) {
      add_shares(pairs, pairs.view_of(*tile), weighting, all[weighting].data());
    });
  }
  for (std::size_t weighting = 0; weighting < all.size(); ++weighting) {
    const std::vector<float> shares = std::move(all[weighting]);
    tables_[weighting] = Buffer<float>(shares.size());
    for (std::size_t point = 0; point < points; ++point) {
      for (std::size_t node = 0; node < width; node += kLanes)
        std::copy_n(shares.data() + point * width + node, kLanes,
                    tables_[weighting].data() + node * points + point * kLanes);
    }
  }
}

double PointShares::bytes(const SmoothedPairs& pairs, std::size_t points) {
  return static_cast<double>(pairs.weightings() * points * padded_nodes(pairs) * sizeof(float));
}

// This is a matrix product with the usual roles exchanged: the labellings are the rows of the matrix, and the nodes are
// the lanes of the table. The points are taken kLongestRun at a time, which bounds the rounding error.
void PointShares::add_means(std::size_t weighting, const float* table, float* means) const {
  const std::size_t nodes = pairs_.first_stage(weighting).rows;
  const std::size_t width = padded_nodes(pairs_);
  const StageTimer timer(Stage::kPairLoop, static_cast<double>(points_ * width * kLanes));
  const Buffer<float> part(kLanes * width);
  std::vector<float> sums(kLanes * width);
  simd::BandMatrix labellings{.rows = kLanes};
  for (std::size_t start = 0; start < points_; start += simd::kLongestRun) {
    const std::size_t count = std::min<std::size_t>(simd::kLongestRun, points_ - start);
    labellings.strips.clear();
    labellings.entries.resize(count * kLanes);
    for (std::size_t lane = 0; lane < kLanes; lane += kBandRows) {
      labellings.strips.push_back({.first_column = start, .columns = count, .offset = lane * count});
      for (std::size_t k = 0; k < count; ++k)
        std::memcpy(labellings.entries.data() + lane * count + k * kBandRows, table + (start + k) * kLanes + lane,
                    kBandRows * sizeof(float));
    }
    for (std::size_t node = 0; node < width; node += kLanes)
      simd::multiply(labellings, {table_of(weighting, node)}, part.data() + node, width);
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += part[k];
  }
  for (std::size_t k = 0; k < nodes * kLanes; ++k) means[k] += sums[k % kLanes * width + k / kLanes];
}

void PointShares::add_means(std::size_t weighting, std::span<const std::vector<simd::RowWeight>> lanes,
                            float* means) const {
  const StageTimer timer(Stage::kPairLoop);
  const std::size_t nodes = pairs_.first_stage(weighting).rows;
  std::array<float, kLanes> sums{};
  for (std::size_t node = 0; node < nodes; node += kLanes) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      simd::sum_rows(lanes[lane], table_of(weighting, node), sums.data());
      for (std::size_t k = 0; k < std::min(kLanes, nodes - node); ++k)
        means[(lane / kLanes * nodes + node + k) * kLanes + lane % kLanes] += sums[k];
    }
  }
}

}  // namespace marklab
