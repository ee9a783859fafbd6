#include "inference/holes.hpp"

#include <numbers>

namespace marklab {
namespace {

/// A disc or a ball is part of a hole if it is empty, although it would hold this many points on average. Poisson
/// points leave it empty about once in 3,000 times.
constexpr double kPointsMissed = 8;

/// Returns the steps of length 1 to the neighbours on a square or a cubic lattice, and a step of 0.
std::vector<Point> steps_around(std::size_t axes) {
  std::vector<Point> steps;
  for (const double z : axes == 3 ? std::vector{0.0, -1.0, 1.0} : std::vector{0.0}) {
    for (const double y : {0.0, -1.0, 1.0}) {
      for (const double x : {0.0, -1.0, 1.0}) steps.push_back(1 / std::max(1.0, length({x, y, z})) * Point{x, y, z});
    }
  }
  return steps;
}

/// Returns the radius that would hold kPointsMissed. Where the density varies, as in a forest, the sparse parts set it,
/// so that they do not count as holes.
double radius_of_holes(const std::vector<double>& neighbour_distances, const Space& space) {
  constexpr double kSparseShare = 0.02;
  const auto axes = static_cast<double>(space.kind().axes);
  const double unit_ball = axes == 3 ? 4 * std::numbers::pi / 3 : std::numbers::pi;
  const double on_average =
      std::pow(kPointsMissed * space.size() / static_cast<double>(neighbour_distances.size()) / unit_ball, 1 / axes);
  // A Poisson point has no neighbour within a ball that would hold m points with the chance exp(-m).
  const double where_sparse =
      quantile(neighbour_distances, 1 - kSparseShare) * std::pow(kPointsMissed / -std::log(kSparseShare), 1 / axes);
  return std::max(on_average, where_sparse);
}

/// Returns the share of the space that empty discs or balls cover.
double share_in_holes(const Pattern& pattern) {
  constexpr double kProbes = 1000;  // This many resolve about one percent.
  constexpr int kMostTries = 100'000;
  const Space& space = *pattern.space;
  const std::size_t axes = space.kind().axes;
  const PointTree tree(pattern.points);
  const auto spacings = tree.neighbour_distances();
  const double radius = radius_of_holes(spacings, space);
  const auto steps = steps_around(axes);
  // A disc that reaches far beyond the edge would be empty too easily.
  const auto is_centre_of_hole = [&](Point centre) {
    return length(tree.points()[tree.nearest(centre)] - centre) > radius &&
           std::all_of(steps.begin(), steps.end(),
                       [&](Point step) { return space.contains(centre + radius / 2 * step); });
  };
  // The probes decide only a warning, so they are the same whatever the user's seed is.
  RandomStream stream = RandomStream(0).child("holes");
  const Box& box = space.box();
  double inside = 0;
  std::vector<double> spacings_at_rims;
  for (int k = 0; k < kMostTries && inside < kProbes; ++k) {
    const Point probe = box.low() + Point{stream.uniform() * box.width(), stream.uniform() * box.height(),
                                          stream.uniform() * box.depth()};
    if (!space.contains(probe)) continue;
    ++inside;
    if (std::any_of(steps.begin(), steps.end(), [&](Point step) { return is_centre_of_hole(probe + radius * step); }))
      spacings_at_rims.push_back(spacings[tree.nearest(probe)]);
  }
  // Cells reach right up to a hole. Where the points only thin out, those around the empty part are far apart
  // themselves.
  constexpr double kMostRatioOfSpacings = 2.5;
  const auto in_holes = static_cast<double>(spacings_at_rims.size());
  if (in_holes == 0 || quantile(distinct(spacings_at_rims), 0.5) > kMostRatioOfSpacings * quantile(spacings, 0.5))
    return 0;
  return in_holes / inside;
}

}  // namespace

std::optional<doubt::HolesInSpace> doubt_about_holes(std::span<const Pattern> patterns, const Plan& plan) {
  // Among fewer points, one disc that is empty by chance would be a large share.
  constexpr std::size_t kLeastPoints = 100;
  constexpr double kLeastShare = 0.1;
  const auto counts_pairs = [&](const FunctionPlan& each) {
    return is_weighted_by_marks(each.function) || !plan.has_marks();
  };
  if (std::none_of(plan.functions.begin(), plan.functions.end(), counts_pairs)) return std::nullopt;
  doubt::HolesInSpace found{};
  for (const Pattern& pattern : patterns) {
    const double share = pattern.points.size() >= kLeastPoints ? share_in_holes(pattern) : 0;
    if (share >= kLeastShare)
      found = {.patterns = found.patterns + 1, .largest_share = std::max(found.largest_share, share)};
  }
  return found.patterns > 0 ? std::optional(found) : std::nullopt;
}

}  // namespace marklab
