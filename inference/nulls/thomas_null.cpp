// The Thomas process: the points are scattered about unseen parents by a Gaussian. The strength of its clusters is the
// inverse of the parents' intensity, and their scale is that Gaussian's standard deviation.

#include <boost/random/poisson_distribution.hpp>
#include <numbers>

#include "core/base/error.hpp"
#include "inference/nulls/point_null.hpp"
#include "simulate/fitted/minimum_contrast.hpp"

namespace marklab {
namespace {

// The fit has from a tenth of a parent in the space, which is one cluster, to so many for each point that hardly any
// two points are siblings.
constexpr double kLeastParents = 0.1;
constexpr double kMostParentsPerPoint = 1000;

/// Clusters wider than this multiple of the fit's longest distance have almost the same K at every scale.
constexpr double kLongestThomasScale = 2;

/// Parents are drawn this many scales beyond the space. Fewer than 1 in 30,000 children come from further away.
constexpr double kThomasMarginInScales = 4;

/// Returns the chance that two points of one cluster are within r of each other.
double siblings_within(double r, double scale, std::size_t axes) {
  const double t = r / (2 * scale);
  return axes == 2 ? -std::expm1(-t * t)
                   : std::max(0.0, std::erf(t) - 2 * std::numbers::inv_sqrtpi * t * std::exp(-t * t));
}

ClusterFamily thomas_family(const PointSample& sample, const std::vector<double>& r) {
  const std::size_t axes = sample.space.kind().axes;
  const auto for_scale = [&r, axes](double scale) {
    std::vector<double> balls(r.size());
    std::vector<double> chances(r.size());
    for (std::size_t k = 0; k < r.size(); ++k) {
      balls[k] = std::numbers::pi * square(r[k]) * (axes == 3 ? 4 * r[k] / 3 : 1);
      chances[k] = siblings_within(r[k], scale, axes);
    }
    return [balls = std::move(balls), chances = std::move(chances)](double strength, std::span<double> values) {
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = balls[k] + strength * chances[k];
    };
  };
  const double size = sample.space.size();
  return {
      .for_scale = for_scale,
      .strengths = {size / (kMostParentsPerPoint * static_cast<double>(sample.points.size())), size / kLeastParents},
      .scales = {r[1], kLongestThomasScale * r.back()}};
}

DrawPoints thomas_points(const PointSample& sample, double parents, double scale) {
  const bool has_depth = sample.space.kind().axes == 3;
  Box padded = sample.space.box().grown(kThomasMarginInScales * scale);
  if (!has_depth) padded.z0 = padded.z1 = 0;
  const double padded_size = padded.area() * (has_depth ? padded.depth() : 1);
  return [=, count = sample.points.size(),
          thinner = SurfaceThinner(sample.space, sample.surface, padded_size)](RandomStream stream) {
    const auto total = static_cast<double>(boost::random::poisson_distribution<long>(parents * padded_size)(stream));
    if (total == 0) fail<Untestable>("the fitted model has hardly any clusters");
    // The parents may far outnumber the points, so each gets its place only when it has its first child.
    std::vector<Point> placed;
    return thinner.keep(count, stream, [&] {
      const std::size_t parent = std::min(static_cast<std::size_t>(stream.uniform() * total), placed.size());
      if (parent == placed.size()) placed.push_back(uniform_in(padded, stream));
      return placed[parent] + scale * Point{stream.normal(), stream.normal(), has_depth ? stream.normal() : 0};
    });
  };
}

FittedPoints fit_thomas(const PointSample& sample) {
  const ContrastTarget target(sample.space, sample.points, sample.surface.get());
  const auto [strength, scale, end] = minimise_contrast(target, thomas_family(sample, target.r));
  const double excess_at_zero =
      strength / std::pow(4 * std::numbers::pi * square(scale), static_cast<double>(sample.space.kind().axes) / 2);
  const bool has_clusters = excess_at_zero >= kNegligibleClustering;
  return {.draw = has_clusters ? thomas_points(sample, 1 / strength, scale)
                               : independent_points(sample.space, sample.surface, sample.points.size()),
          .parameters = {{"parents", 1 / strength}, {"scale", scale}},
          .end = has_clusters ? end : FitEnd::kNoClusters};
}

}  // namespace

NullModel thomas_null() {
  return {.name = "thomas",
          .fit_points = fit_thomas,
          .surface_use = NullModel::SurfaceUse::kOptional,
          .has_two_stages = true};
}

}  // namespace marklab
