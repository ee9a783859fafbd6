// The log-Gaussian Cox process: the points are independent given an unseen Gaussian field, which is added to the
// logarithm of their intensity. The field has an exponential covariance, and its variance is the clusters' strength.

#include "inference/nulls/point_null.hpp"
#include "simulate/fitted/minimum_contrast.hpp"
#include "simulate/gaussian_field.hpp"

namespace marklab {
namespace {

/// At the upper limit, the intensity varies so much that nearly all points lie on the field's highest peak.
constexpr Interval kCoxVariances{kNegligibleClustering / 2, 20};

// These limits on the scale are multiples of the fit's longest distance. A shorter scale spans too few of its distances
// to be integrated over, and a longer one needs a very large embedding, especially in a box.
constexpr Interval kCoxScalesInPlane{1.0 / 64, 2};
constexpr Interval kCoxScalesInBox{1.0 / 64, 1};

// A test draws tens of thousands of fields, so their grid is coarser than a study's. It has this many cells to the
// scale, unless that is more than the second number to the mean distance between points. The ranges count the cells
// along the longest side.
constexpr double kCoxCellsPerScale = 4;
constexpr double kMostCoxCellsPerSpacing = 10;
constexpr Interval kCoxCellsInPlane{32, 1024};
constexpr Interval kCoxCellsInBox{12, 32};

ClusterFamily cox_family(const Space& space, const std::vector<double>& r) {
  // K is the integral of the pair correlation exp(covariance) over the disc or the ball, here by the midpoint rule.
  const auto for_scale = [&space, &r](double scale) {
    std::vector<double> shells(r.size());
    std::vector<double> correlations(r.size());
    for (std::size_t k = 1; k < r.size(); ++k) {
      const double middle = (r[k - 1] + r[k]) / 2;
      shells[k] = space.shell(middle) * (r[k] - r[k - 1]);
      correlations[k] = std::exp(-middle / scale);
    }
    return [shells = std::move(shells), correlations = std::move(correlations)](double strength,
                                                                                std::span<double> values) {
      double sum = 0;
      for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = sum += shells[k] * std::exp(strength * correlations[k]);
    };
  };
  const Interval scales = space.kind().axes == 3 ? kCoxScalesInBox : kCoxScalesInPlane;
  return {
      .for_scale = for_scale, .strengths = kCoxVariances, .scales = {scales.low * r.back(), scales.high * r.back()}};
}

std::size_t cox_cells(const PointSample& sample, double scale) {
  const Space& space = sample.space;
  const double spacing =
      std::pow(space.size() / static_cast<double>(sample.points.size()), 1 / static_cast<double>(space.kind().axes));
  const double width = std::max(scale / kCoxCellsPerScale, spacing / kMostCoxCellsPerSpacing);
  const Interval limits = space.kind().axes == 3 ? kCoxCellsInBox : kCoxCellsInPlane;
  return static_cast<std::size_t>(std::clamp(std::ceil(space.box().longer_side() / width), limits.low, limits.high));
}

DrawPoints cox_points(const PointSample& sample, const std::shared_ptr<const GaussianField>& field) {
  const Box& box = sample.space.box();
  const SurfaceThinner thinner(sample.space, sample.surface, box.area() * (box.depth() > 0 ? box.depth() : 1));
  return [field, thinner, count = sample.points.size()](RandomStream stream) {
    std::vector<double> totals = field->draw(stream.child("field"));
    double total = 0;
    for (double& value : totals) value = total += std::exp(value);
    return thinner.keep(count, stream,
                        [&] { return uniform_in(field->grid().cell(pick_by_totals(totals, stream)), stream); });
  };
}

FittedPoints fit_cox(const PointSample& sample) {
  const ContrastTarget target(sample.space, sample.points, sample.surface.get());
  const auto [strength, scale, end] = minimise_contrast(target, cox_family(sample.space, target.r));
  FittedPoints fitted{.parameters = {{"variance", strength}, {"scale", scale}}, .end = end};
  if (strength < kNegligibleClustering) {
    fitted.draw = independent_points(sample.space, sample.surface, sample.points.size());
    fitted.end = FitEnd::kNoClusters;
    return fitted;
  }
  const auto field = std::make_shared<const GaussianField>(
      sample.space.box(), Covariance{.variance = strength, .scale = scale}, cox_cells(sample, scale));
  fitted.draw = cox_points(sample, field);
  fitted.is_too_fine = scale < field->grid().cell_width();
  return fitted;
}

}  // namespace

NullModel lgcp_null() {
  return {
      .name = "lgcp", .fit_points = fit_cox, .surface_use = NullModel::SurfaceUse::kOptional, .has_two_stages = true};
}

}  // namespace marklab
