#include "core/engine/sums/sparse_block.hpp"

#include <algorithm>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

// The sums move to double precision sooner than those of a LaneBlock. Here every product is added to its sum by itself,
// and a run may have some dozens of products, so rounding errors pile up faster.
constexpr std::size_t kMostSparseRuns = 16;

// A cache line of 64 bytes holds this many floats.
constexpr std::size_t kSumsPerCacheLine = 16;

/// Returns the distance in floats from one lane's sums to the next lane's. It is an odd number of cache lines, so that
/// the lanes are spread over all sets of the cache.
std::size_t lane_stride(const SmoothedPairs& pairs) {
  return (((pairs.sum_rows() + simd::kMostChannels) / kSumsPerCacheLine + 1) | 1U) * kSumsPerCacheLine;
}

}  // namespace

using simd::kLanes;

double SparseBlock::bytes(const SmoothedPairs& pairs, std::size_t points) {
  // In each lane, a sum may be held as both a float and a double, and the lists of values take about 4 bytes a point.
  return static_cast<double>(simd::kSparseLanes * (3 * sizeof(float) * lane_stride(pairs) + 4 * points));
}

SparseBlock::SparseBlock(CurveBatch& batch, std::size_t first, std::size_t end, float common, std::size_t index)
    : batch_(batch),
      first_(first),
      end_(end),
      first_lane_(index * simd::kSparseLanes),
      lanes_(std::min(simd::kSparseLanes, batch.labellings.size() - first_lane_)),
      points_(batch.labellings.points()),
      sums_(lane_blocks(lanes_.size()) * kLanes * lane_stride(batch.pairs), kMostSparseRuns) {
  const StageTimer timer(Stage::kPermute);
  rearrange(*batch.curves[first].function.main.codes, common);
  index_by_point();
}

void SparseBlock::rearrange(const std::vector<float>& codes, float common) {
  std::vector<std::uint32_t> sources(codes.size());
  std::vector<simd::RowWeight> found(codes.size());
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    batch_.labellings.rearrange(first_lane_ + lane, sources);
    simd::RowWeight* next = found.data();
    for (std::uint32_t point = 0; point < sources.size(); ++point) {
      const float value = codes[sources[point]] - common;
      // Every point is written, and only a value that is not 0 is kept. A branch here would be unpredictable.
      *next = {point, value};
      next += value != 0 ? 1 : 0;
    }
    lanes_[lane].assign(found.data(), next);
  }
}

/// Fills `points_` and `values_` from `lanes_`.
void SparseBlock::index_by_point() {
  std::vector<std::uint32_t> next(points_.size());
  for (const auto& lane : lanes_) {
    for (const simd::RowWeight entry : lane) ++next[entry.row];
  }
  std::uint32_t total = 0;
  for (std::uint32_t& start : next) total += std::exchange(start, total);
  values_.resize(total);
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    for (std::size_t point = 0; lane % 64 == 0 && point < points_.size(); ++point)
      points_[point].starts[lane / 64] = next[point];
    for (const auto [point, value] : lanes_[lane]) {
      points_[point].lanes[lane / 64] |= std::uint64_t{1} << (lane % 64);
      values_[next[point]++] = value;
    }
  }
}

void SparseBlock::add(const BinnedPairs& tile) {
  const StageTimer timer(Stage::kPairLoop);
  const SmoothedPairs& pairs = batch_.pairs;
  simd::sum_sparse_pairs(pairs.view_of(tile), points_.data(), values_.data(), sums_.destination_for(tile),
                         pairs.weightings(), lane_stride(pairs));
}

void SparseBlock::finish() {
  const SmoothedPairs& pairs = batch_.pairs;
  const std::size_t rows = pairs.sum_rows() / pairs.weightings();
  const std::size_t stride = lane_stride(pairs);
  const float* total = sums_.total();
  const Buffer<float> table(pairs.sum_rows() * kLanes);
  const Buffer<float> means(pairs.node_rows() * kLanes);
  std::vector<std::vector<float>> products(pairs.weightings());
  for (std::size_t lane = 0; lane < lanes_.size(); lane += kLanes) {
    // Each lane's sums lie together, so they are transposed into the table of lanes that the smoothing takes.
    const float* sums = total + lane * stride;
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t w = 0; w < pairs.weightings(); ++w, ++sums) {
        for (std::size_t k = 0; k < kLanes; ++k) table[(w * rows + row) * kLanes + k] = sums[k * stride];
      }
    }
    for (std::size_t w = 0; w < pairs.weightings(); ++w) {
      const std::size_t size = pairs.first_stage(w).rows * kLanes;
      pairs.take_means(w, table.data(), means.data());
      products[w].insert(products[w].end(), means.data(), means.data() + size);
    }
  }
  for (std::size_t w = 0; w < pairs.weightings(); ++w) {
    for (std::size_t curve = first_; curve < end_; ++curve) derive(curve, w, products[w]);
  }
}

/// Computes and stores a curve's means, given the `means` of the products. All lanes are done at once, so that the
/// points' shares pass through the cache only once.
void SparseBlock::derive(std::size_t curve, std::size_t weighting, std::vector<float> means) {
  const Derivation derivation = batch_.derivations[curve].value_or(Derivation());
  for (float& mean : means) mean = derivation.constant + derivation.factor * mean;
  if (derivation.needs_shares()) {
    auto own = lanes_;
    for (auto& entries : own) {
      for (simd::RowWeight& entry : entries) entry.weight = derivation.g(entry.weight);
    }
    batch_.shares->add_means(weighting, own, means.data());
  }
  const std::size_t size = means.size() / lane_blocks(lanes_.size());
  const Buffer<float> aligned(size);
  for (std::size_t k = 0; k < lane_blocks(lanes_.size()); ++k) {
    std::copy_n(means.data() + k * size, size, aligned.data());
    batch_.held[curve][weighting].hold(first_lane_ / kLanes + k, aligned.data());
  }
}

}  // namespace marklab
