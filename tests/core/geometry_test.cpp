#include "core/space/plane/circle_share.hpp"
#include "core/space/plane/set_covariance.hpp"
#include "tests/core/direct_sum.hpp"

namespace marklab {
namespace {

/// A frame and an island. Built of rectangles, it has exact overlaps and kernel masses.
constexpr std::array<std::pair<Box, double>, 3> kParts{{{{0, 4, 0, 3}, 1}, {{1, 2, 1, 2.5}, -1}, {{4.5, 6, 1, 2}, 1}}};

Point turned(Point p, double angle) {
  return {p.x * std::cos(angle) - p.y * std::sin(angle), p.x * std::sin(angle) + p.y * std::cos(angle)};
}

Window frame_and_island(double angle) {
  std::vector<Ring> rings;
  for (const auto& part : kParts) {
    for (Point& vertex : rings.emplace_back(part.first.corners())) vertex = turned(vertex, angle);
  }
  return Window(nest_rings(rings));
}

TEST_CASE("a polygon's translation weights and kernel masses are within 1e-3", "[geometry]") {
  const double angle = GENERATE(0.0, 0.4);
  const Window window = frame_and_island(angle);
  CHECK(window.size() == Approx(12));
  const SetCovariance covariance(window, 1.5);
  RandomStream stream(1);
  for (const Point place : uneven_pattern(frame_and_island(0), 300, 1).points) {
    const Point shift = turned({1.5 * stream.uniform(), 0}, 7 * stream.uniform());
    const double bandwidth = std::pow(10, 2 * stream.uniform() - 1.5);
    double overlap = 0;
    double mass = 0;
    for (const auto& [a, sign] : kParts) {
      for (const auto& [b, other_sign] : kParts) {
        overlap += sign * other_sign * std::max(0.0, std::min(a.x1, b.x1 + shift.x) - std::max(a.x0, b.x0 + shift.x)) *
                   std::max(0.0, std::min(a.y1, b.y1 + shift.y) - std::max(a.y0, b.y0 + shift.y));
      }
      mass += sign * Window(a).kernel_mass(place, bandwidth);
    }
    REQUIRE(covariance.share(turned(shift, angle), length(shift)) == Approx(overlap / 12).epsilon(1e-3));
    REQUIRE(window.kernel_mass(turned(place, angle), bandwidth) == Approx(mass).epsilon(1e-6));
  }
}

TEST_CASE("a disc of 10,000 vertices has a disc's overlaps, masses and arcs", "[geometry]") {
  Ring ring;
  for (int k = 0; k < 10'000; ++k) ring.push_back(turned({1, 0}, 2e-4 * std::numbers::pi * k));
  const Window disc(std::vector<Polygon>{{ring}});
  CHECK(disc.diameter() == Approx(2));
  CHECK(disc.kernel_mass({0, 0}, 0.7) == Approx(1 - std::exp(-1 / 0.98)));
  CHECK(SetCovariance(disc, 1).share({0.48, -0.64}, 0.8) ==
        Approx(2 * (std::acos(0.4) - 0.4 * std::sqrt(0.84)) / std::numbers::pi).epsilon(1e-3));
  const std::array centres{Point{0.6, 0}};
  CHECK(CircleShare(disc, centres, 1).share(0, 0.8) == Approx(0.5));
}

TEST_CASE("a ragged window's table of kernel masses equals their integrals", "[geometry]") {
  Ring ring;
  for (int k = 0; k < 500; ++k) ring.push_back(turned({k % 3 == 0 ? 1.0 : 0.6, 0}, 4e-3 * std::numbers::pi * k));
  const Window star(std::vector<Polygon>{{ring, Box{-0.3, 0.1, -0.2, 0.2}.corners()}});
  const PointTree places(uneven_pattern(star, 20, 3).points);
  for (const double bandwidth : {0.004, 0.04, 0.124, 0.126, 0.7, 30.0}) {
    const auto masses = star.kernel_masses(places, bandwidth);
    for (std::size_t k = 0; k < masses.size(); ++k)
      REQUIRE(masses[k] == Approx(star.kernel_mass(places.points()[k], bandwidth)).epsilon(1e-6));
  }
}

TEST_CASE("Ripley's shares equal the arcs found one by one", "[geometry]") {
  const Window window = GENERATE(Window(Box{0, 4, 0, 1}), frame_and_island(0), frame_and_island(1));
  auto points = uneven_pattern(window, 50, 2).points;
  points.push_back(window.outline().rings()[0][1]);
  const CircleShare shares(window, points, 7);
  for (std::uint32_t k = 0; k < points.size(); ++k) {
    for (std::size_t other = 0; other + 1 < points.size(); ++other) {
      const double radius = length(points[other] - points[k]);
      if (other != k)
        REQUIRE(shares.share(k, radius) == Approx(direct::circle_share(window, points[k], radius)).margin(1e-6));
    }
  }
}

TEST_CASE("the boundary is inside, and a hole is not", "[geometry]") {
  const Window window = frame_and_island(0.4);
  for (const Point inside : {Point{0, 0}, {2, 0}, {1, 1.7}, {5, 1.5}, {6, 2}})
    CHECK(window.contains(turned(inside, 0.4)));
  for (const Point outside : {Point{-1e-6, 1}, {1.5, 1.5}, {4.2, 1.5}})
    CHECK_FALSE(window.contains(turned(outside, 0.4)));
}

}  // namespace
}  // namespace marklab
