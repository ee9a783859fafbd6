#include "simulate/fitted/trend.hpp"

#include <array>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "simulate/fitted/lane_tables.hpp"

namespace marklab {
namespace {

/// The fit of the mean must leave this many degrees of freedom, for the fit of the scale and for the test itself.
constexpr double kLeastResidualDegrees = 15;

/// A point that the surface passes through has a residual variance near 0. This floor keeps the correction for leverage
/// from magnifying its rounding error.
constexpr double kLeastLeverageVariance = 1e-3;

/// Residuals below this share of the marks' standard deviation would keep few digits in single precision.
constexpr double kLeastResidualSize = 1e-4;

/// This floor keeps a lane whose residuals are all 0 from being divided by 0.
constexpr float kLeastLaneScale = 1e-10F;

/// The fitted scale is at least this share of the residuals' mean size, because a scale near 0 would blow them up.
constexpr double kLeastScale = 0.3;

/// The scale is a polynomial of this degree. The residuals' sizes are noisy, and a more flexible surface would follow
/// that noise.
constexpr std::size_t kScaleDegree = 2;

using simd::kLanes;

SurfaceBasis mean_basis(std::span<const Point> points, const Box& box, const TrendPlan& plan) {
  if (plan.basis == TrendBasis::kPolynomial) return SurfaceBasis::polynomial(points, plan.degree);
  return SurfaceBasis::spline(points, box, plan.knot_spacing);
}

}  // namespace

TrendSurfaces::TrendSurfaces(std::span<const Point> points, const Box& box, const TrendPlan& plan)
    : basis(mean_basis(points, box, plan)),
      mean(basis),
      scale(SurfaceFit::polynomial(points, kScaleDegree)),
      residual_size(mean.residual_variances()) {
  if (static_cast<double>(points.size()) < mean.degrees_of_freedom() + kLeastResidualDegrees) {
    fail<Untestable>("{} points are too few beside the fitted trend. Raise trend_scale, or lower trend_degree",
                     points.size());
  }
  for (double& size : residual_size) size = std::sqrt(std::max(size, kLeastLeverageVariance));
}

Trend::Trend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks) : surfaces_(std::move(surfaces)) {
  const std::size_t count = marks.values.size();
  const double centre = mean(marks.values);
  const double sd = std::sqrt(variance(marks.values));
  std::vector<double> centred = marks.values;
  for (double& value : centred) value -= centre;
  fit_.mean = surfaces_->mean.fit(centred);
  std::vector<double> sizes(count);
  for (std::size_t k = 0; k < count; ++k) {
    fit_.residuals.push_back((centred[k] - fit_.mean[k]) / surfaces_->residual_size[k]);
    sizes[k] = std::abs(fit_.residuals[k]);
  }
  const double average = mean(sizes);
  if (average < kLeastResidualSize * sd)
    fail<Untestable>("the trend explains the marks wholly, and leaves no residuals to test");
  fit_.scale = surfaces_->scale.fit(sizes);
  for (std::size_t k = 0; k < count; ++k) {
    fit_.scale[k] = std::max(fit_.scale[k], kLeastScale * average);
    fit_.residuals[k] /= fit_.scale[k];
  }
  // The residuals that are shuffled have variance 1, so the scale takes up their spread.
  const double spread = std::sqrt(variance(fit_.residuals));
  for (std::size_t k = 0; k < count; ++k) {
    fit_.scale[k] *= spread;
    fit_.residuals[k] /= spread;
    marks_.push_back(static_cast<float>(centred[k] / sd));
    mean_.push_back(static_cast<float>(fit_.mean[k] / sd));
    scale_.push_back(static_cast<float>(fit_.scale[k] / sd));
    fit_.mean[k] += centre;
  }
  pool_ = fit_.residuals;
  restore_tails();
}

// A fit mixes each error with its neighbours' errors, so the residuals are closer to normal than the errors were.
// Shuffles of them would have too few outliers. Each value of the pool is therefore moved by what its rank loses in a
// trial refit.
void Trend::restore_tails() {
  // The stream is fixed, so the pool does not depend on the test's seed.
  RandomStream stream(0);
  // The loss is averaged over this many shuffles, which must fit in one block of lanes.
  constexpr std::size_t kTrials = 8;
  const std::size_t points = pool_.size();
  std::vector<std::uint32_t> order(points);
  std::iota(order.begin(), order.end(), 0);
  const Buffer<float> table(points * kLanes);
  std::fill_n(table.data(), points * kLanes, 0.F);
  for (std::size_t lane = 0; lane < kTrials; ++lane) {
    stream.shuffle(order);
    for (std::size_t k = 0; k < points; ++k) table[k * kLanes + lane] = static_cast<float>(pool_[order[k]]);
  }
  refit(table.data(), false);
  std::vector<double> refitted(points);
  std::vector<float> trial(points);
  for (std::size_t lane = 0; lane < kTrials; ++lane) {
    for (std::size_t k = 0; k < points; ++k) trial[k] = table[k * kLanes + lane];
    std::sort(trial.begin(), trial.end());
    for (std::size_t k = 0; k < points; ++k) refitted[k] += trial[k] / kTrials;
  }
  const auto& observed = fit_.residuals;
  std::sort(order.begin(), order.end(),
            [&](std::uint32_t a, std::uint32_t b) { return std::pair(observed[a], a) < std::pair(observed[b], b); });
  const double centre = mean(observed);
  for (std::size_t k = 0; k < points; ++k) pool_[order[k]] += observed[order[k]] - centre - refitted[k];
}

void Trend::refit(float* table, bool first_block) const {
  const std::size_t points = marks_.size();
  for_each_entry(points, [&](std::size_t k, std::size_t point, std::size_t) {
    table[k] = mean_[point] + scale_[point] * table[k];
  });
  for (std::size_t point = 0; first_block && point < points; ++point) table[point * kLanes] = marks_[point];

  const Buffer<float> buffer(points * kLanes);
  float* fitted = buffer.data();
  surfaces_->mean.fit_lanes(table, fitted);
  Lanes floors{};
  const double* sizes = surfaces_->residual_size.data();
  for_each_entry(points, [&](std::size_t k, std::size_t point, std::size_t lane) {
    table[k] = (table[k] - fitted[k]) * static_cast<float>(1 / sizes[point]);
    fitted[k] = std::abs(table[k]);
    floors[lane] += fitted[k];
  });
  for (float& floor : floors) floor = std::max(floor * static_cast<float>(kLeastScale / points), kLeastLaneScale);
  surfaces_->scale.fit_lanes(fitted, fitted);
  for_each_entry(points, [&](std::size_t k, std::size_t, std::size_t lane) {
    table[k] /= fitted[k] > floors[lane] ? fitted[k] : floors[lane];
  });
  standardise(table, points);
}

}  // namespace marklab
