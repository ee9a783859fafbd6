#include <numeric>

#include "core/engine/sums/labellings.hpp"
#include "simulate/fitted/surface_fit.hpp"
#include "tests/core/direct_sum.hpp"

namespace marklab {
namespace {

using MarkRule = std::function<double(Point, RandomStream&)>;

Pattern marked(std::size_t count, std::uint64_t seed, const MarkRule& rule) {
  Pattern pattern = uneven_pattern(Window(Box{0, 1, 0, 1}), count, seed);
  RandomStream stream = RandomStream(seed).child("marks");
  for (std::size_t k = 0; k < count; ++k) {
    pattern.marks[0].values[k] = rule(pattern.points[k], stream);
    pattern.zones.push_back(pattern.points[k].x < 0.6 ? 0 : 1);
  }
  return pattern;
}

/// For each weighting, from 400 patterns.
std::array<std::vector<double>, 2> p_values(std::size_t count, Choices choices, const MarkRule& rule) {
  choices.insert(
      {{"permutations", "59"}, {"r_count", "33"}, {"statistic", "variogram"}, {"intensity_bandwidth", "0.15"}});
  const AnalysisOptions options = options_with(choices);
  std::array<std::vector<double>, 2> found;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Pattern pattern = marked(count, seed, rule);
    if (!options.null_model.model->needs_zones) pattern.zones.clear();
    const Result analysis = analyse(pattern, options, seed);
    for (const std::size_t w : {0, 1}) found[w].push_back(analysis.tests[w].envelope.p_value);
  }
  return found;
}

/// In standard errors, how far the share of p-values up to `level` is above that level.
double excess(const std::vector<double>& p, double level) {
  const auto count = static_cast<double>(p.size());
  const auto below =
      static_cast<double>(std::count_if(p.begin(), p.end(), [&](double value) { return value <= level + 1e-9; }));
  return (below - count * level) / std::sqrt(count * level * (1 - level));
}

void check_uniform(const std::array<std::vector<double>, 2>& both) {
  for (const auto& p : both) {
    for (const double level : {0.05, 0.1, 0.25, 0.5, 0.75}) CHECK(std::abs(excess(p, level)) < kFarthestZ);
  }
}

TEST_CASE("every order of a shuffle is equally likely", "[null]") {
  const Labellings labellings(4, 24'000, {}, RandomStream(1));
  std::map<std::vector<std::uint32_t>, double> counts;
  std::vector<std::uint32_t> sources(4);
  for (std::size_t k = 1; k <= 24'000; ++k) {
    labellings.rearrange(k, sources);
    ++counts[sources];
  }
  CHECK(counts.size() == 24);
  for (const auto& entry : counts) CHECK(std::abs(entry.second - 1000) < kFarthestZ * std::sqrt(1000));

  // Long lists take another branch.
  std::vector<double> last_places;
  std::vector<std::uint32_t> many(2500);
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    std::iota(many.begin(), many.end(), 0);
    RandomStream(seed).shuffle(many);
    last_places.push_back(many.back());
  }
  CHECK(z_score(last_places, 1249.5) < kFarthestZ);
}

TEST_CASE("null p-values are uniform", "[null]") {
  check_uniform(p_values(60, {{"statistic", GENERATE("correlation", "variogram")}},
                         [](Point, RandomStream& stream) { return stream.exponential(); }));
}

TEST_CASE("shuffling within groups forgives differences between them", "[null]") {
  const MarkRule step = [](Point p, RandomStream& stream) { return (p.x < 0.6 ? 0 : 4) + stream.normal(); };
  check_uniform(p_values(60, {{"null_model", "within:side"}}, step));
  CHECK(excess(p_values(60, {}, step)[0], 0.05) > 50);
}

TEST_CASE("rounding does not turn ties into rejections", "[null]") {
  // On a ring of equal steps, every place for the one odd mark gives the same curve.
  Pattern pattern{space_of(Window(Box{-2, 2, -2, 2})), {}, {{"mark", std::vector(41, 0.3)}}};
  for (int k = 0; k < 41; ++k)
    pattern.points.push_back({std::cos(2 * std::numbers::pi * k / 41), std::sin(2 * std::numbers::pi * k / 41)});
  pattern.marks[0].values[GENERATE(0, 7, 22)] = 1.7;
  const AnalysisOptions options =
      options_with({{"correction", "none"},
                    {"weighting", "homogeneous"},
                    {"permutations", "199"},
                    {"envelope", GENERATE("erl", "rank", "area", "st", "qdir", "mad", "integral")}});
  for (const MarkTest& test : analyse(pattern, options, 1).tests) CHECK(test.envelope.p_value == 1);
}

TEST_CASE("the trend test keeps its level under a trend, where random labelling rejects", "[null]") {
  const MarkRule skewed_slope = [](Point p, RandomStream& stream) {
    return 5 * p.x + (0.5 + p.y) * std::exp(0.75 * stream.normal());
  };
  for (const auto& p : p_values(100, {{"null_model", "trend"}}, skewed_slope))
    CHECK(std::abs(excess(p, 0.05)) < kFarthestZ);
  CHECK(excess(p_values(100, {}, skewed_slope)[1], 0.05) > 50);
}

TEST_CASE("the trend test finds interaction, and its curve is the direct sum over the residuals", "[null]") {
  const Pattern pattern = marked(300, 1, [](Point p, RandomStream& stream) {
    return 10 * p.x + std::sin(50 * p.x) * std::sin(50 * p.y) + 0.2 * stream.normal();
  });
  const AnalysisOptions options = options_with({{"null_model", "trend"},
                                                {"statistic", "variogram,shimatani"},
                                                {"permutations", "99"},
                                                {"r_count", "33"},
                                                {"trend_fit", GENERATE("spline", "polynomial")}});
  const Result analysis = analyse({pattern.space, pattern.points, pattern.marks}, options, 1);
  for (const MarkTest& test : analysis.tests) {
    CHECK(test.envelope.rejected);
    const direct::Pairs pairs(pattern, options, analysis, test.weighting);
    CHECK(relative_error(test.envelope.observed, pairs.curve(test.statistic.name, analysis.fits[0].trend.residuals)) <
          1e-5);
  }
}

TEST_CASE("a polynomial fit reproduces its own degree, and no higher", "[null]") {
  const Pattern cubic = marked(50, 2, [](Point p, RandomStream&) { return 1 + p.x * p.x * p.y - 2 * p.y * p.y * p.y; });
  const auto& values = cubic.marks[0].values;
  CHECK(relative_error(SurfaceFit::polynomial(cubic.points, 3).fit(values), values) < 1e-8);
  CHECK(relative_error(SurfaceFit::polynomial(cubic.points, 2).fit(values), values) > 1e-2);
  CHECK(SurfaceFit::polynomial(cubic.points, 3).degrees_of_freedom() == Approx(10));
}

}  // namespace
}  // namespace marklab
