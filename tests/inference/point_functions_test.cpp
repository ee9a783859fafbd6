// The functions of the points alone, against direct sums, closed forms and simulation.

#include <numbers>

#include "core/space/box/cuboid.hpp"
#include "tests/core/direct_sum.hpp"

namespace marklab {
namespace {

using std::numbers::pi;
using Values = std::vector<double>;

/// The bottom right quarter of a rectangle is cut away, so the edge has a reflex corner.
const Ring kEllShape{{0, 0}, {1, 0}, {1, 0.5}, {2, 0.5}, {2, 1}, {0, 1}};

SpacePtr space_named(const std::string& name) {
  if (name == "box") return space_of(Cuboid({0, 2, 0, 1, 0, 1}));
  return space_of(name == "polygon" ? Window(std::vector<Polygon>{{kEllShape}}) : Window(Box{0, 2, 0, 1}));
}

double sloping_intensity(Point place) { return 40 + 50 * place.x; }

/// Some points are in pairs and one pair coincides, so that both near and far neighbours occur.
Pattern scattered_in(const SpacePtr& space, std::size_t count, std::uint64_t seed, bool has_pairs = true) {
  RandomStream stream(seed);
  Pattern pattern{space};
  const Box& box = space->box();
  while (pattern.points.size() < count) {
    Point point{stream.uniform() * box.x1, stream.uniform() * box.y1, stream.uniform() * box.z1};
    const std::size_t index = pattern.points.size();
    if (has_pairs && index % 3 == 1) point = pattern.points.back() + (index == 1 ? 0 : 0.02) * point;
    if (!space->contains(point)) continue;
    pattern.points.push_back(point);
    pattern.intensity.push_back(sloping_intensity(point));
  }
  pattern.intensity_surface = sloping_intensity;
  return pattern;
}

Result curves_of_points(const Pattern& pattern, Choices choices) {
  choices.insert({{"permutations", "0"}, {"r_count", "21"}, {"r_max", "0.2"}, {"intensity", "column:given"}});
  return analyse(pattern, resolve(options_with(choices), Purpose::kCurves, shape_of(pattern)), Seed(1));
}

double plain_edge_distance(const std::string& space, Point place) {
  if (space != "polygon") {
    const double in_plane = std::min({place.x, 2 - place.x, place.y, 1 - place.y});
    return space == "box" ? std::min({in_plane, place.z, 1 - place.z}) : in_plane;
  }
  double least = kInfinity;
  for_each_edge(kEllShape, [&](Point a, Point b) {
    const double along = std::clamp(dot(place - a, b - a) / squared_length(b - a), 0.0, 1.0);
    least = std::min(least, length(place - (a + along * (b - a))));
  });
  return least;
}

std::vector<Point> test_locations(const Space& space) {
  const bool has_depth = space.kind().axes == 3;
  const int side = has_depth ? 32 : 128;
  std::vector<Point> places;
  for (int k = 0; k < side * side * (has_depth ? side : 1); ++k) {
    const auto centre = [&](int index) { return (index % side + 0.5) / side; };
    const Point place{2 * centre(k), centre(k / side), has_depth ? centre(k / side / side) : 0};
    if (space.contains(place)) places.push_back(place);
  }
  return places;
}

/// G and F as docs/points.md defines them, place by place.
struct PlainNearest {
  const Pattern& pattern;
  std::string space;
  bool has_border;
  bool is_homogeneous;
  Values r;

  [[nodiscard]] Values mean_over(const std::vector<Point>& places, bool are_points) const {
    const auto intensity = [&](Point place) { return is_homogeneous ? 1 : sloping_intensity(place); };
    double least = kInfinity;
    for (const auto& list : {pattern.points, test_locations(*pattern.space)}) {
      for (const Point place : list) least = std::min(least, intensity(place));
    }
    Values sums(r.size());
    Values weights(r.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
      Values products(r.size(), 1);
      for (std::size_t j = 0; j < pattern.points.size(); ++j) {
        const double distance = length(places[i] - pattern.points[j]);
        for (std::size_t k = r.size(); !(are_points && i == j) && k-- > 0 && distance <= r[k];)
          products[k] *= 1 - least / intensity(pattern.points[j]);
      }
      const double weight = are_points ? 1 / intensity(places[i]) : 1;
      const double edge = has_border ? plain_edge_distance(space, places[i]) : kInfinity;
      for (std::size_t k = 0; k < r.size() && r[k] <= edge; ++k) {
        sums[k] += weight * products[k];
        weights[k] += weight;
      }
    }
    for (std::size_t k = 0; k < r.size(); ++k) sums[k] = 1 - sums[k] / weights[k];
    return sums;
  }
};

TEST_CASE("G, F and J equal their direct sums", "[points]") {
  const std::string space = GENERATE("rectangle", "polygon", "box");
  const std::string correction = GENERATE("border", "none");
  const std::string weighting = GENERATE("homogeneous", "inhomogeneous");
  CAPTURE(space, correction, weighting);
  const Pattern pattern = scattered_in(space_named(space), 150, 1);
  const Result result = curves_of_points(
      pattern,
      {{"function", "g-function,f-function,j-function"}, {"correction", correction}, {"weighting", weighting}});
  const PlainNearest plain{pattern, space, correction == "border", weighting == "homogeneous", result.r};
  const Values g = plain.mean_over(pattern.points, /*are_points=*/true);
  const Values f = plain.mean_over(test_locations(*pattern.space), /*are_points=*/false);
  Values j(g.size());
  for (std::size_t k = 0; k < j.size(); ++k) j[k] = f[k] <= 0.99 ? (1 - g[k]) / (1 - f[k]) : kNaN;
  CHECK(relative_error(result.tests[0].envelope.observed, g) < 1e-12);
  CHECK(relative_error(result.tests[1].envelope.observed, f) < 1e-12);
  CHECK(relative_error(result.tests[2].envelope.observed, j) < 1e-10);
}

TEST_CASE("F equals its direct sum where most places are far from every point", "[points]") {
  const std::string space = GENERATE("rectangle", "box");
  Pattern pattern = scattered_in(space_named(space), 400, 2);
  const double shrinking = GENERATE(0.1, 0.9);
  for (Point& point : pattern.points) point = shrinking * point;
  const Result result = curves_of_points(
      pattern, {{"function", "f-function"}, {"weighting", "homogeneous"}, {"r_max", "1"}, {"correction", "none"}});
  const PlainNearest plain{pattern, space, /*has_border=*/false, /*is_homogeneous=*/true, result.r};
  CHECK(relative_error(result.tests[0].envelope.observed, plain.mean_over(test_locations(*pattern.space), false)) <
        1e-12);
}

TEST_CASE("L equals its direct sum in the plane", "[points]") {
  const auto [name, correction] =
      GENERATE(std::pair("translation", Correction::kTranslation), std::pair("ripley", Correction::kRipley),
               std::pair("none", Correction::kNone));
  const Pattern pattern = scattered_in(space_named("rectangle"), 150, 3);
  const Result result = curves_of_points(pattern, {{"function", "l-function"}, {"correction", name}});
  for (const MarkTest& test : result.tests) {
    Values expected(result.r.size());
    for (std::size_t i = 0; i < 150; ++i) {
      for (std::size_t j = 0; j < 150; ++j) {
        const Point a = pattern.points[i];
        const Point b = pattern.points[j];
        const double pairs = test.weighting == Weighting::kHomogeneous
                                 ? 150 * 149 / 2.0
                                 : 2 * pattern.intensity[i] * pattern.intensity[j];
        for (std::size_t k = expected.size(); i != j && k-- > 0 && length(a - b) <= result.r[k];)
          expected[k] += direct::edge_weight(dynamic_cast<const Window&>(*pattern.space), correction, a, b) / pairs;
      }
    }
    for (double& value : expected) value = std::sqrt(value / pi);
    CHECK(relative_error(test.envelope.observed, expected) < 1e-12);
  }
}

TEST_CASE("L is the root of the pair engine's K in a polygon and in a box", "[points]") {
  const std::string space = GENERATE("polygon", "box");
  const std::string normalisation = GENERATE("local", "global");
  const Pattern pattern = scattered_in(space_named(space), 300, 4);
  Choices choices{{"function", "k-function"}, {"intensity", "kernel"}, {"normalisation", normalisation}};
  const Result of_engine = curves_of_points(pattern, choices);
  choices["function"] = "l-function";
  const Result result = curves_of_points(pattern, choices);
  for (std::size_t weighting = 0; weighting < 2; ++weighting) {
    Values balls = result.tests[weighting].envelope.observed;
    for (double& value : balls) value = pi * square(value) * (space == "box" ? 4 * value / 3 : 1);
    CHECK(relative_error(balls, of_engine.estimates[0].plain[weighting]) < 1e-6);
  }
}

TEST_CASE("a square lattice has the G and F of its closed form", "[points]") {
  Pattern pattern{space_named("rectangle")};
  for (int row = 0; row < 5; ++row) {
    for (int column = 0; column < 10; ++column) pattern.points.push_back({0.1 + 0.2 * column, 0.1 + 0.2 * row});
  }
  const Result result = curves_of_points(
      pattern, {{"function", "g-function,f-function"}, {"weighting", "homogeneous"}, {"correction", "none"}});
  // The spacing is the last distance, which counts as within it. Up to half of the spacing, the discs do not overlap.
  Values g(21);
  g.back() = 1;
  CHECK(result.tests[0].envelope.observed == g);
  for (std::size_t k = 0; k <= 10; ++k)
    CHECK(result.tests[1].envelope.observed[k] == Approx(25 * pi * square(result.r[k])).margin(0.004));
}

// The standard errors are below 0.003 for G and F, and 0.5% for K. So a missing edge correction is found, since it
// lowers each by at least 0.02, or 5%.
TEST_CASE("uniform points have on average the G, F and K of their closed form", "[points]") {
  const std::string space = GENERATE("rectangle", "polygon", "box");
  constexpr std::size_t kPoints = 100;
  const SpacePtr region = space_named(space);
  const double r = space == "box" ? 0.17 : 0.08;
  const double ball = pi * square(r) * (space == "box" ? 4 * r / 3 : 1);
  std::array<Values, 3> values;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Result result = curves_of_points(scattered_in(region, kPoints, seed, /*has_pairs=*/false),
                                           {{"function", "g-function,f-function,l-function"},
                                            {"weighting", "homogeneous"},
                                            {"r_max", fmt::format("{}", r)},
                                            {"r_count", "2"}});
    for (std::size_t k = 0; k < values.size(); ++k) values[k].push_back(result.tests[k].envelope.observed[1]);
    values[2].back() = std::pow(values[2].back() / r, region->kind().axes);
  }
  const double missed = 1 - ball / region->size();
  CHECK(z_score(values[0], 1 - std::pow(missed, kPoints - 1)) < kFarthestZ);
  CHECK(z_score(values[1], 1 - std::pow(missed, kPoints)) < kFarthestZ);
  CHECK(z_score(values[2], 1) < kFarthestZ);
}

TEST_CASE("Poisson points on a slope have on average the inhomogeneous F of their least intensity", "[points]") {
  const SpacePtr space = space_named("rectangle");
  const Process process = poisson_process(space, Formula("40 + 50 * x", {{"x", "y"}}));
  std::array<Values, 2> values;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Pattern pattern{space, process.draw(RandomStream(seed)).points};
    for (const Point point : pattern.points) pattern.intensity.push_back(sloping_intensity(point));
    pattern.intensity_surface = sloping_intensity;
    const Result result = curves_of_points(
        pattern, {{"function", "g-function,f-function"}, {"weighting", "inhomogeneous"}, {"r_max", "0.08"}});
    for (std::size_t k = 0; k < values.size(); ++k) values[k].push_back(result.tests[k].envelope.observed.back());
  }
  // The least intensity is that of the first column of test locations, or of a point that is still nearer the edge.
  const double expected = -std::expm1(-40.3 * pi * square(0.08));
  CHECK(z_score(values[0], expected) < kFarthestZ);
  CHECK(z_score(values[1], expected) < kFarthestZ);
}

}  // namespace
}  // namespace marklab
