// What the null models for the points fit and draw. tests/laws/test_levels.py has their levels.

#include <numbers>

#include "core/space/box/cuboid.hpp"
#include "core/space/grid_covariate.hpp"
#include "inference/nulls/point_null.hpp"
#include "simulate/fitted/minimum_contrast.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

using std::numbers::pi;

SpacePtr unit_space(std::size_t axes) {
  return axes == 3 ? space_of(Cuboid({0, 1, 0, 1, 0, 1})) : space_of(Window(Box{0, 1, 0, 1}));
}

std::vector<Point> points_of(const Process& process, std::uint64_t seed = 1) {
  return process.draw(RandomStream(seed)).points;
}

Formula formula_in_space(const std::string& text) { return {text, {{"x", "y", "z"}}}; }

FittedPoints fitted(const std::string& null, const Space& space, const std::vector<Point>& points,
                    std::shared_ptr<const Surface> surface = nullptr) {
  return entry_named(null_models(), null).fit_points({space, points, std::move(surface)});
}

TEST_CASE("the intensity that is fitted to a raster of two values has a closed form", "[points]") {
  Pattern pattern = uneven_pattern(Window(Box{0, 2, 0, 1}), 300, 1);
  // The raster reaches beyond the window, and is 1 on the window's last 0.7.
  pattern.covariates = {grid_covariate("wet", {{-0.7, 3.3, -1, 1}, 2, 1},
                                       std::make_shared<const std::vector<double>>(std::vector{0.0, 1.0}))};
  const auto wet = static_cast<double>(
      std::count_if(pattern.points.begin(), pattern.points.end(), [](Point point) { return point.x > 1.3; }));
  const auto surface = SurfaceSource(pattern, ModelIntensity{{"wet"}}).fit(pattern.points);
  CHECK(surface->at({0.5, 0.5}) == Approx((300 - wet) / 1.3));
  CHECK(surface->coefficients[1] == Approx(std::log(wet / 0.7 / ((300 - wet) / 1.3))));
}

TEST_CASE("a fitted intensity solves the likelihood's equations, far from the origin too", "[points]") {
  const double north = GENERATE(0, 5e6);
  const Pattern pattern = uneven_pattern(Window(Box{0, 200, north, north + 100}), 300, 2);
  const auto surface = SurfaceSource(pattern, ModelIntensity{{"x", "y", "x*y", "y^2"}}).fit(pattern.points);
  // Each term has the same total over the points as its integral under the fit.
  const auto terms = [&](Point p) {
    return std::array{1.0, p.x, p.y - north, p.x * (p.y - north), square(p.y - north)};
  };
  for (std::size_t term = 0; term < 5; ++term) {
    double total = 0;
    double integral = 0;
    for (const Point point : pattern.points) total += terms(point)[term];
    for (int row = 0; row < 100; ++row) {
      for (int column = 0; column < 200; ++column) {
        const Point place{column + 0.5, north + row + 0.5};
        integral += terms(place)[term] * surface->at(place);
      }
    }
    CHECK(integral == Approx(total).epsilon(2e-4));
  }
}

TEST_CASE("a model of the intensity that has no fit is refused", "[points]") {
  const Pattern pattern = uneven_pattern(Window(Box{0, 2, 0, 1}), 50, 1);
  const auto fit = [&](std::vector<std::string> terms) {
    return [&pattern, plan = ModelIntensity{std::move(terms)}] {
      return SurfaceSource(pattern, plan).fit(pattern.points);
    };
  };
  CHECK(refuses(fit({"x", "2 * x + 1"}), "a combination of the terms before it"));
  CHECK(refuses(fit({"log(x - 1)"}), "has no finite value"));
  CHECK(refuses(fit({"x < 0.02 & y < 0.02"}), "has no best fit"));
}

TEST_CASE("minimum contrast recovers the parameters of an exact K-function", "[points]") {
  const SpacePtr space = unit_space(2);
  ContrastTarget target(*space, points_of(poisson_process(space, formula_in_space("50"))), nullptr);
  const auto for_scale = [&](double scale) {
    return [&, scale](double strength, std::span<double> values) {
      for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = pi * square(target.r[k]) - strength * std::expm1(-square(target.r[k] / (2 * scale)));
    };
  };
  const double scale = GENERATE(0.004, 0.03, 0.15);
  for_scale(scale)(0.05, target.k);
  const ClusterParameters found = minimise_contrast(target, {for_scale, {1e-5, 10}, {0.0005, 0.5}});
  CHECK(found.strength == Approx(0.05).epsilon(1e-3));
  CHECK(found.scale == Approx(scale).epsilon(1e-3));
}

// The medians of 21 fits lie within about 7% of the truth. A scale that was off by the root of 2, as when a variance is
// taken for a standard deviation, would fail.
TEST_CASE("a model's fit to its own patterns is near the truth, and so is the fit to what that fit draws", "[points]") {
  const std::size_t axes = GENERATE(2, 3);
  const std::string null = GENERATE("thomas", "lgcp");
  const SpacePtr space = unit_space(axes);
  const std::array truth = null == "thomas" ? std::array{200.0, 0.02} : std::array{1.0, axes == 3 ? 0.1 : 0.04};
  const Process process = null == "thomas" ? thomas_process(space, formula_in_space("1500"), truth[0], truth[1])
                                           : cox_process(space, formula_in_space("log(1500) - 0.5"),
                                                         {CovarianceModel::kExponential, 1, truth[1]}, 0);
  std::array<std::vector<double>, 4> ratios;
  for (std::uint64_t seed = 0; seed < 21; ++seed) {
    const std::vector<Point> points = points_of(process, seed);
    const FittedPoints first = fitted(null, *space, points);
    const std::vector<Point> drawn = first.draw(RandomStream(seed).child("again"));
    REQUIRE(drawn.size() == points.size());
    const FittedPoints second = fitted(null, *space, drawn);
    for (std::size_t k = 0; k < 2; ++k) {
      ratios[k].push_back(first.parameters[k].second / truth[k]);
      ratios[k + 2].push_back(second.parameters[k].second / first.parameters[k].second);
    }
  }
  CAPTURE(axes, null);
  for (const auto& each : ratios) CHECK(std::abs(std::log(quantile(each, 0.5))) < std::log(1.3));
}

// The standard error of the mean x is at most 0.004, where uniform points would be off by 0.1.
TEST_CASE("each model that takes an intensity places its points in proportion to it", "[points]") {
  const std::string null = GENERATE("poisson", "thomas", "lgcp");
  const SpacePtr space = space_of(Window(std::vector<Polygon>{{{{0, 0}, {1, 0}, {1, 1}}}}));
  Pattern pattern{space, points_of(thomas_process(space, formula_in_space("3000 * x"), 1000, 0.01))};
  pattern.intensity_surface = [](Point place) { return 3000 * place.x; };
  const FittedPoints model =
      fitted(null, *space, pattern.points, SurfaceSource(pattern, GivenIntensity{"given"}).fit(pattern.points));
  std::vector<double> means(40);
  for (std::size_t k = 0; k < means.size(); ++k) {
    const std::vector<Point> points = model.draw(RandomStream(k));
    REQUIRE(std::all_of(points.begin(), points.end(), [&](Point point) { return space->contains(point); }));
    for (const Point point : points) means[k] += point.x / static_cast<double>(pattern.points.size());
  }
  CHECK(z_score(means, 0.75) < kFarthestZ);
}

// The standard error is under 1% of K, so a wrong edge weight or density in the overlap is found.
TEST_CASE("shifts of independent types have the mean cross K of independence", "[points]") {
  const Ring hexagon{{0.2, 0}, {0.8, 0}, {1, 0.5}, {0.8, 1}, {0.2, 1}, {0, 0.5}};
  const SpacePtr space = GENERATE_COPY(unit_space(2), unit_space(3), space_of(Window(std::vector<Polygon>{{hexagon}})));
  std::vector<double> means;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Pattern pattern{space, points_of(poisson_process(space, formula_in_space("300")), seed)};
    pattern.marks = {{.name = "type", .categories = {"a", "b"}}};
    for (const Point point : pattern.points) pattern.marks[0].values.push_back(std::fmod(std::floor(1e6 * point.x), 2));
    const Choices choices{{"null_model", "shift"},
                          {"statistic", "k-cross:a:b"},
                          {"permutations", "19"},
                          {"r_max", "0.2"},
                          {"r_count", "2"}};
    const Result result = analyse(pattern, options_with(choices), seed, {.keep_permuted = true});
    means.push_back(0);
    for (const auto& curve : result.tests[0].permuted) means.back() += curve[1] / 19;
  }
  CHECK(z_score(means, pi * 0.04 * (space->kind().axes == 3 ? 0.8 / 3 : 1)) < kFarthestZ);
}

TEST_CASE("a test of the points rejects just when a curve leaves its envelope", "[points]") {
  const std::string null = GENERATE("csr", "thomas");
  const SpacePtr space = unit_space(2);
  std::size_t rejections = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Pattern pattern{space, points_of(hard_core_process(space, formula_in_space("60"), 0.025), seed)};
    const Result result = analyse(pattern,
                                  options_with({{"null_model", null},
                                                {"function", "l-function,g-function"},
                                                {"simulations", "39"},
                                                {"alpha", "0.2"},
                                                {"r_max", "0.08"},
                                                {"r_count", "17"}}),
                                  seed);
    const Envelope& l = result.tests[0].envelope;
    const Envelope& g = result.tests[1].envelope;
    CHECK(l.p_value == g.p_value);
    CHECK(l.rejected == (l.p_value <= 0.2));
    // A curve that is tied with the band's edge at its extreme can reject without crossing it.
    CHECK((l.rejected || (l.departures.empty() && g.departures.empty())));
    rejections += l.departures.empty() && g.departures.empty() ? 0 : 1;
  }
  CHECK(rejections > 2);
  CHECK(rejections < 20);
}

}  // namespace
}  // namespace marklab
