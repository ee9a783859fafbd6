// The Strauss sampler, and fields that are drawn at the points. results/strauss also compares the sampler with an exact
// one.

#include <numbers>

#include "core/space/box/cuboid.hpp"
#include "simulate/point_field.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

/// Returns the number of neighbours that each point has within a distance.
std::vector<double> neighbour_counts(const std::vector<Point>& points, double distance) {
  std::vector<double> counts;
  counts.reserve(points.size());
  for (const Point point : points)
    counts.push_back(static_cast<double>(
        std::count_if(points.begin(), points.end(), [&](Point other) { return length(other - point) < distance; }) -
        1));
  return counts;
}

double close_pairs_in(const std::vector<Point>& points, double distance) {
  return mean(neighbour_counts(points, distance)) * static_cast<double>(points.size()) / 2;
}

Thinning strauss_proposals(const SpacePtr& space, const std::string& beta, std::optional<std::size_t> points = {}) {
  IntensityFormula intensity(Formula(beta, {{"x", "y", "z"}}));
  intensity.points = points;
  return {intensity, space, Grid{space->box()}};
}

double z_of_difference(const std::vector<double>& a, const std::vector<double>& b) {
  return std::abs(mean(a) - mean(b)) /
         std::sqrt(variance(a) / static_cast<double>(a.size()) + variance(b) / static_cast<double>(b.size()));
}

// By the formula of Georgii, Nguyen and Zessin, the inverses of the points' conditional intensities sum on average to
// the size of the space. The standard error is 1%, and a Poisson pattern gives over three times that size.
TEST_CASE("Strauss patterns are in equilibrium", "[processes]") {
  const SpacePtr space = GENERATE(space_of(Window(Box{0, 1, 0, 1})), space_of(Cuboid({0, 1, 0, 1, 0, 1})));
  const StraussInteraction interaction{.gamma = 0.5, .distance = space->kind().axes == 3 ? 0.15 : 0.07};
  const Thinning proposals = strauss_proposals(space, "50 + 100 * x");
  std::vector<double> sums(300);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const std::vector<Point> points = draw_strauss(*space, proposals, interaction, RandomStream(k));
    const std::vector<double> counts = neighbour_counts(points, interaction.distance);
    for (std::size_t i = 0; i < points.size(); ++i)
      sums[k] += 1 / ((50 + 100 * points[i].x) * std::pow(interaction.gamma, counts[i]));
  }
  CHECK(z_score(sums, 1) < kFarthestZ);
}

// The standard error is 3% of the close pairs, of which uniform points have over twice as many.
TEST_CASE("a fixed number of Strauss points has the close pairs of an exact rejection sampler", "[processes]") {
  const SpacePtr space = space_of(Window(Box{0, 1, 0, 1}));
  const StraussInteraction interaction{.gamma = 0.4, .distance = 0.2};
  const Thinning proposals = strauss_proposals(space, "1", 10);
  std::vector<double> exact;
  std::vector<double> chained;
  RandomStream chances(1);
  for (std::size_t k = 0; exact.size() < 1000; ++k) {
    const double pairs = close_pairs_in(proposals.draw(RandomStream(k).child("exact")), interaction.distance);
    if (chances.uniform() > std::pow(interaction.gamma, pairs)) continue;
    exact.push_back(pairs);
    chained.push_back(
        close_pairs_in(draw_strauss(*space, proposals, interaction, RandomStream(k)), interaction.distance));
  }
  CHECK(z_of_difference(exact, chained) < kFarthestZ);
}

// The standard errors are about 2% of the close pairs.
TEST_CASE("a Strauss chain that is four times as long gives the same crowded patterns", "[processes]") {
  const SpacePtr space = space_of(Window(Box{0, 1, 0, 1}));
  const bool has_fixed_count = GENERATE(true, false);
  const Thinning proposals = has_fixed_count ? strauss_proposals(space, "1", 60) : strauss_proposals(space, "600");
  std::array<std::vector<double>, 2> pairs;
  for (std::size_t k = 0; k < 200; ++k) {
    const auto points =
        draw_strauss(*space, proposals, {.gamma = 0.1, .distance = 0.12}, RandomStream(k), k % 2 ? 4 : 1);
    pairs[k % 2].push_back(close_pairs_in(points, 0.12));
  }
  CHECK(z_of_difference(pairs[0], pairs[1]) < kFarthestZ);
}

TEST_CASE("a Strauss process with a gamma of 0 has a hard core, and is refused if the points are jammed",
          "[processes]") {
  const SpacePtr space = space_of(Window(Box{0, 1, 0, 1}));
  const auto draw = [&](std::size_t count) {
    return draw_strauss(*space, strauss_proposals(space, "1", count), {.gamma = 0, .distance = 0.1}, RandomStream(1));
  };
  CHECK(close_pairs_in(draw(50), 0.1) == 0);
  CHECK(refuses([&] { return draw(110); }, "packed too tightly"));
}

// Each covariance has a standard error of at most 0.06, or 3% of the variance.
TEST_CASE("a field that is drawn at the points has its covariance there", "[processes]") {
  const Covariance covariance =
      GENERATE(Covariance{CovarianceModel::kExponential, 2, 0.3}, Covariance{CovarianceModel::kGaussian, 2, 0.3},
               Covariance{CovarianceModel::kMatern, 2, 0.3, 2.5});
  // Points that coincide, or nearly, make the matrix singular.
  const std::vector<Point> points{{0, 0}, {0.2, 0}, {0, 0}, {0.2, 1e-9}, {0.1, 0.1, 0.3}, {2, 2}};
  std::vector<std::vector<double>> draws(2500);
  for (std::size_t k = 0; k < draws.size(); ++k) draws[k] = draw_field_at(points, covariance, RandomStream(k));
  CHECK(draws[0][0] == Approx(draws[0][2]).margin(1e-3));
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      std::vector<double> products(draws.size());
      std::transform(draws.begin(), draws.end(), products.begin(), [&](const auto& draw) { return draw[i] * draw[j]; });
      CHECK(z_score(products, covariance(length(points[i] - points[j]))) < kFarthestZ);
    }
  }
}

}  // namespace
}  // namespace marklab
