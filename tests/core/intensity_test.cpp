#include <numbers>

#include "core/intensity/maps.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

Window small_plot() { return Window(Box{0, 3, 0, 2}); }

double gaussian(Point offset, double s) {
  return std::exp(-squared_length(offset) / (2 * s * s)) / (2 * std::numbers::pi * s * s);
}

double mass_in_plot(Point p, double s) {
  const auto below = [&](double limit) { return std::erfc(-limit / s / std::numbers::sqrt2) / 2; };
  return (below(3 - p.x) - below(-p.x)) * (below(2 - p.y) - below(-p.y));
}

Maps maps_of(const Pattern& pattern, const Choices& choices, std::size_t cells = 0) {
  const Plan plan =
      resolve(options_with(choices), cells > 0 ? Purpose::kMapOnGrid : Purpose::kMapAtPoints, shape_of(pattern));
  return map_pattern(pattern, plan, Seed(1), cells).maps;
}

double integral(const Maps& maps, double cell_side) {
  double sum = 0;
  for (const double value : maps.intensity) sum += std::isnan(value) ? 0 : value * square(cell_side);
  return sum;
}

TEST_CASE("kernel intensities and the marks' maps equal their direct sums", "[intensity]") {
  const std::string edge = GENERATE("jones-diggle", "uniform", "none");
  const bool leave_out = GENERATE(false, true);
  // The larger pattern is summed on a grid.
  const Pattern pattern = uneven_pattern(small_plot(), GENERATE(60, 1500), 1);
  const auto& points = pattern.points;
  const Maps maps = maps_of(
      pattern,
      {{"intensity_bandwidth", "0.2"}, {"intensity_edge", edge}, {"leave_one_out", leave_out ? "true" : "false"}});
  for (std::size_t i = 0; i < 60; ++i) {
    double intensity = 0;
    std::array<double, 3> moments{};
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double k = gaussian(points[j] - points[i], 0.2);
      if (i != j || !leave_out)
        intensity += k / (edge == "none" ? 1 : mass_in_plot(points[edge == "uniform" ? i : j], 0.2));
      for (int power = 0; power < 3; ++power) moments[power] += k * std::pow(pattern.marks[0].values[j], power);
    }
    REQUIRE(maps.intensity[i] == Approx(intensity).epsilon(1e-6));
    REQUIRE(maps.marks[0].mean[i] == Approx(moments[1] / moments[0]).epsilon(1e-6));
    REQUIRE(maps.marks[0].variance[i] ==
            Approx(moments[2] / moments[0] - square(moments[1] / moments[0])).margin(1e-6));
  }
}

TEST_CASE("the bandwidth rules follow their definitions", "[intensity]") {
  const Pattern pattern = uneven_pattern(small_plot(), 70, GENERATE(range(0, 8)));
  const auto excess = [&](double s) {
    double total = 0;
    for (const Point p : pattern.points) {
      double lambda = 0;
      for (const Point q : pattern.points) lambda += gaussian(p - q, s);
      total += 1 / lambda;
    }
    return std::abs(total - 6);
  };
  double least = kInfinity;
  std::array<std::vector<double>, 2> sides;
  for (const Point p : pattern.points) {
    for (const Point q : pattern.points) least = p == q ? least : std::min(least, length(p - q));
    sides[0].push_back(p.x);
    sides[1].push_back(p.y);
  }
  std::pair best{kInfinity, 0.0};
  for (int step = 0; step < 16; ++step) {
    const double s = least * std::pow(std::sqrt(13) / 2 / least, step / 15.0);
    best = std::min(best, {excess(s), s});
  }
  CHECK(maps_of(pattern, {}).bandwidth == Approx(best.second).epsilon(1e-12));
  CHECK(excess(maps_of(pattern, {{"intensity_bandwidth", "cvl-exact"}}).bandwidth) < 1e-7);
  CHECK(maps_of(pattern, {{"intensity_bandwidth", "scott"}}).bandwidth ==
        Approx(std::pow(70, -1.0 / 6) * std::pow(variance(sides[0]) * variance(sides[1]), 0.25)));
}

TEST_CASE("the Jones-Diggle and Voronoi estimates integrate to n", "[intensity]") {
  // The hole and the notch follow the cells, so that only the estimate's own steps disturb the sum.
  const Window holed(nest_rings({{{0, 0}, {3, 0}, {3, 1}, {2, 1}, {2, 2}, {0, 2}}, Box{0.5, 1.25, 0.5, 1}.corners()}));
  const Window window = GENERATE_COPY(small_plot(), holed);
  // Thinned samples of three points mostly hold none or one.
  Pattern pattern = uneven_pattern(window, GENERATE(3, 40), 3);
  pattern.points[1] = pattern.points[0];
  const auto count = static_cast<double>(pattern.points.size());
  CHECK(integral(maps_of(pattern, {{"intensity_bandwidth", "0.3"}}, 120), 0.025) == Approx(count).epsilon(1e-3));
  CHECK(integral(maps_of(pattern, {{"intensity", "voronoi"}, {"voronoi_repeats", "20"}}, 120), 0.025) ==
        Approx(count).epsilon(2e-3));
}

TEST_CASE("coincident points share their Voronoi cell", "[intensity]") {
  const Pattern pattern{space_of(small_plot()), {{0.5, 1}, {0.5, 1}, {1.5, 1}}};
  CHECK(relative_error(maps_of(pattern, {{"intensity", "voronoi"}, {"voronoi_retention", "1"}}).intensity,
                       {1, 1, 0.25}) < 1e-12);
}

TEST_CASE("the uniform correction is unbiased for an even density, even in a corner", "[intensity]") {
  RandomStream stream(4);
  std::vector<double> in_corner;
  for (int round = 0; round < 300; ++round) {
    Pattern pattern{space_of(small_plot())};
    while (pattern.points.size() < 120) pattern.points.push_back({3 * stream.uniform(), 2 * stream.uniform()});
    in_corner.push_back(
        maps_of(pattern, {{"intensity_edge", "uniform"}, {"intensity_bandwidth", "0.4"}}, 12).intensity[0]);
  }
  CHECK(z_score(in_corner, 20) < kFarthestZ);
}

}  // namespace
}  // namespace marklab
