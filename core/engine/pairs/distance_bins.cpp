#include "core/engine/pairs/distance_bins.hpp"

#include <numbers>

#include "core/base/moments.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {
namespace {

// With several cells to a bin, most cells lie inside one bin, and `locate` seldom has to step to the next.
constexpr std::size_t kLookupCellsPerBin = 4;

// A cell is taken to start this share of its width early, so that rounding cannot make `locate` start too late.
constexpr double kLookupCellSlack = 1e-6;

}  // namespace

double half_width(Smoothing smoothing, double bandwidth) {
  return std::sqrt(smoothing == Smoothing::kBox ? 3.0 : 5.0) * bandwidth;
}

double smoothing_density(Smoothing smoothing, double offset) {
  if (smoothing == Smoothing::kGaussian) return std::exp(-square(offset) / 2) / std::sqrt(2 * std::numbers::pi);
  const double half = half_width(smoothing, 1);
  return smoothing == Smoothing::kBox ? 0.5 / half : 0.75 * (1 - square(offset / half)) / half;
}

DistanceBins DistanceBins::equal(double width, double longest, std::size_t order) {
  DistanceBins bins;
  bins.order_ = order;
  bins.cells_per_unit_ = 1 / width;
  bins.edges_.resize(static_cast<std::size_t>(longest * bins.cells_per_unit_) + 2);
  for (std::size_t k = 0; k < bins.edges_.size(); ++k) bins.edges_[k] = static_cast<double>(k) * width;
  return bins;
}

DistanceBins DistanceBins::cut_at_edges(std::span<const double> r, Smoothing smoothing, double bandwidth) {
  const double slack = kDistanceSlack * r.back();
  const double end = r.back() + 2 * slack;
  const double reach = smoothing == Smoothing::kCumulative ? slack
                       : smoothing == Smoothing::kBox      ? half_width(smoothing, bandwidth) + slack
                                                           : half_width(smoothing, bandwidth);
  std::vector<double> edges{0, end};
  for (const double centre : r) {
    edges.push_back(std::min(centre + reach, end));
    if (smoothing != Smoothing::kCumulative) edges.push_back(std::max(centre - reach, 0.0));
  }
  DistanceBins bins;
  bins.order_ = smoothing == Smoothing::kEpanechnikov ? 3 : 1;
  bins.edges_ = distinct(std::move(edges));
  const std::size_t cells = kLookupCellsPerBin * bins.size();
  bins.cells_per_unit_ = static_cast<double>(cells) / end;
  std::uint32_t bin = 0;
  for (std::size_t cell = 0; cell <= cells; ++cell) {
    while (bins.edges_[bin + 1] * bins.cells_per_unit_ < static_cast<double>(cell) - kLookupCellSlack) ++bin;
    bins.first_bin_.push_back(bin);
  }
  return bins;
}

}  // namespace marklab
