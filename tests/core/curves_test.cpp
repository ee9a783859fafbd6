#include "core/base/parallel.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/engine/sums/labellings.hpp"
#include "core/geometry/point_tree.hpp"
#include "present/curve_list.hpp"
#include "tests/core/direct_sum.hpp"

namespace marklab {
namespace {

constexpr double kContract = 1e-5;
const char* const kNumeric =
    "correlation,variogram,r-mark,v-mark,beisbart,covariance,isham,shimatani,schlather,differentiation,formula:m1^2/m2";

Window plot() { return Window(Box{-1, 2, 3, 5}); }

/// The marks as the last permutation of seed 1 deals them.
std::vector<double> last_labelling(const Pattern& pattern, std::size_t permutations) {
  const PointTree tree(pattern.points);
  std::vector<std::uint32_t> sources(tree.size());
  Labellings(tree.size(), permutations, {}, RandomStream(1).child("permutations")).rearrange(permutations, sources);
  std::vector<double> marks(tree.size());
  for (std::size_t k = 0; k < marks.size(); ++k)
    marks[tree.order()[k]] = pattern.marks[0].values[tree.order()[sources[k]]];
  return marks;
}

/// Returns the number of pairs.
std::uint64_t check_against_direct_sum(const Pattern& pattern, Choices choices) {
  choices.insert({{"permutations", "37"}, {"r_count", "29"}});
  const AnalysisOptions options = options_with(choices);
  std::vector<Result> analyses;
  for (const std::string& set : simd::instruction_sets()) {
    simd::use_instruction_set(set);
    analyses.push_back(analyse(pattern, options, 1, {.keep_permuted = true}));
  }
  simd::use_instruction_set(simd::instruction_sets()[0]);
  for (std::size_t k = 0; k < analyses[0].tests.size(); ++k) {
    const MarkTest& test = analyses[0].tests[k];
    const direct::Pairs pairs(pattern, options, analyses[0], test.weighting);
    if (!options.smoothing_bandwidth)
      CHECK(analyses[0].main_estimate().smoothing_bandwidth == Approx(pairs.nrd0()).epsilon(1e-10));
    const auto observed = pairs.curve(test.statistic.name, pattern.marks[0].values);
    const auto permuted = pairs.curve(test.statistic.name, last_labelling(pattern, options.permutations));
    for (std::size_t set = 0; set < analyses.size(); ++set) {
      CAPTURE(test.statistic.name, name_of(test.weighting), simd::instruction_sets()[set]);
      REQUIRE(test.failure.empty());
      CHECK(relative_error(analyses[set].tests[k].envelope.observed, observed) < kContract);
      CHECK(relative_error(analyses[set].tests[k].permuted.back(), permuted) < kContract);
    }
  }
  return analyses[0].pairs;
}

void check_same_curves(const Result& found, const Result& expected) {
  for (std::size_t k = 0; k < expected.tests.size(); ++k) {
    CHECK(relative_error(found.tests[k].envelope.observed, expected.tests[k].envelope.observed) < kContract);
    CHECK(relative_error(found.tests[k].envelope.upper, expected.tests[k].envelope.upper) < kContract);
    CHECK(found.tests[k].envelope.p_value == expected.tests[k].envelope.p_value);
  }
}

TEST_CASE("every statistic equals its direct sum, on every instruction set", "[curves]") {
  const std::string smoothing = GENERATE("gaussian", "epanechnikov", "box", "cumulative");
  const std::string correction = GENERATE("translation", "ripley", "none");
  CAPTURE(smoothing, correction);
  Pattern pattern = uneven_pattern(plot(), 83, 2);
  pattern.points[1] = pattern.points[0];
  check_against_direct_sum(pattern, {{"statistic", kNumeric}, {"smoothing", smoothing}, {"correction", correction}});
  for (double& mark : pattern.marks[0].values) mark = std::round(mark);
  check_against_direct_sum(pattern, {{"statistic", "equality,connection:1:2"},
                                     {"smoothing", smoothing},
                                     {"correction", correction},
                                     {"weighting", "inhomogeneous"}});
}

TEST_CASE("the fast path keeps its digits on hard input", "[curves]") {
  Pattern pattern = uneven_pattern(plot(), 120, 3);
  SECTION("a large offset") {
    for (double& mark : pattern.marks[0].values) mark += 150'000;
    check_against_direct_sum(pattern, {{"statistic", "correlation,variogram,covariance,shimatani,schlather"}});
  }
  SECTION("negative marks") {
    for (double& mark : pattern.marks[0].values) mark -= 2.5;
    check_against_direct_sum(pattern, {{"statistic", "correlation,r-mark,beisbart"}});
  }
  SECTION("weights over twelve orders of magnitude") {
    for (const Point point : pattern.points) pattern.intensity.push_back(std::pow(10, 2 * point.x));
    check_against_direct_sum(pattern, {{"intensity", "known"}});
  }
  SECTION("distances that no pair is near") {
    check_against_direct_sum(uneven_pattern(plot(), 14, 4), {{"smoothing_bandwidth", "0.004"}, {"r_count", "513"}});
  }
}

TEST_CASE("a pattern of many tiles equals its direct sum, whatever the threads", "[curves]") {
  const Pattern pattern = uneven_pattern(plot(), 1500, 5);
  const Choices choices{{"statistic", "variogram"},
                        {"weighting", "inhomogeneous"},
                        {"r_max", "0.9"},
                        {"r_count", "4"},
                        {"permutations", "39"}};
  check_against_direct_sum(pattern, choices);
  std::vector<std::vector<double>> bounds;
  for (const int threads : {1, 3}) {
    with_threads(threads,
                 [&] { bounds.push_back(analyse(pattern, options_with(choices), 1).tests[0].envelope.upper); });
  }
  CHECK(bounds[0] == bounds[1]);
}

TEST_CASE("among a million pairs, a variogram keeps its digits in the correlation's shifted table", "[curves]") {
  Pattern pattern = uneven_pattern(plot(), 1600, 7);
  for (std::size_t k = 0; k < pattern.points.size(); ++k) pattern.marks[0].values[k] = 2 + pattern.points[k].x;
  const Choices choices{{"weighting", "homogeneous"}, {"r_max", "2.5"}, {"r_count", "3"}, {"permutations", "19"}};
  CHECK(check_against_direct_sum(pattern, choices) >= 1'000'000);
}

TEST_CASE("sparse marks, and statistics that share a sum, equal their direct sums", "[curves]") {
  Pattern pattern = uneven_pattern(plot(), 700, 6);
  Choices choices{
      {"statistic", "correlation,variogram,shimatani"}, {"r_max", "1.2"}, {"r_count", "4"}, {"permutations", "260"}};
  auto& marks = pattern.marks[0].values;
  SECTION("counts, most of them 0") {
    for (double& mark : marks) mark = std::floor(std::max(0.0, 10 * mark - 27));
  }
  SECTION("another common value, in one weighting") {
    for (double& mark : marks) mark = std::max(mark, 2.7);
    choices["weighting"] = "inhomogeneous";
  }
  SECTION("dense marks") {
    choices["statistic"] = "variogram,correlation";
    for (double& mark : marks) mark = std::exp(mark);
  }
  SECTION("marks so smooth that a shared sum would cancel") {
    choices = {{"r_max", "0.9"}, {"r_count", "4"}, {"permutations", "70"}, {"intensity_bandwidth", "1"}};
    pattern.space = space_of(Window(Box{-1, 30, 3, 5}));
    for (std::size_t k = 0; k < marks.size(); ++k) {
      pattern.points[k].x += k % 2 == 0 ? 25 : 0;
      marks[k] = (k % 2 == 0 ? 1 : 0) + 1e-3 * marks[k];
    }
  }
  check_against_direct_sum(pattern, choices);
}

TEST_CASE("two pairs give the curve that can be worked out by hand", "[curves]") {
  const Pattern pattern{
      space_of(Window(Box{0, 10, 0, 10})), {{1, 1}, {2, 1}, {7, 7}, {7, 9}}, {{"mark", {1, 3, 2, 6}}}, {1, 1, 2, 2}};
  const auto tests =
      analyse(pattern,
              options_with({{"intensity", "known"}, {"smoothing", "cumulative"}, {"r_count", "3"}, {"r_max", "2"}}), 1)
          .tests;
  // The translation weights are 10/9 and 10/8, the mean is 3 and the variance 14/3.
  const auto mix = [](double near, double far, double lambda) {
    return (near / 9 + far / 8 / lambda) / (1.0 / 9 + 1 / 8.0 / lambda);
  };
  CHECK(relative_error(tests[0].envelope.observed, {kNaN, 3.0 / 9, mix(3, 12, 4) / 9}) < kContract);
  CHECK(relative_error(tests[1].envelope.observed, {kNaN, 3.0 / 9, mix(3, 12, 1) / 9}) < kContract);
  CHECK(relative_error(tests[2].envelope.observed, {kNaN, 2 * 3.0 / 14, mix(2, 8, 4) * 3 / 14}) < kContract);
}

TEST_CASE("under the true intensity, K is pi r^2, the pair correlation 1, and so are independent marks' curves",
          "[curves]") {
  const AnalysisOptions options = options_with({{"intensity", "known"},
                                                {"weighting", "inhomogeneous"},
                                                {"r_count", "5"},
                                                {"smoothing_bandwidth", "0.02"},
                                                {"correction", GENERATE("translation", "ripley")}});
  std::map<std::string, std::vector<double>> halfway;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Pattern pattern = uneven_pattern(plot(), 100, seed);
    // Given their count, 100 points have the product density of 99.5 Poisson points.
    for (const Point p : pattern.points)
      pattern.intensity.push_back(std::sqrt(9900) / 3.6 * std::pow((p.x + 1) / 3, 2.0 / 3));
    for (const Curve& curve : all_curves(pattern, options)) {
      halfway[curve.function + " " + curve.statistic].push_back(curve.values[2]);
    }
  }
  CHECK(halfway.size() == 8);
  for (const auto& entry : halfway) {
    CAPTURE(entry.first);
    CHECK(z_score(entry.second, entry.first.starts_with("k-") ? std::numbers::pi * square(0.25) : 1) < kFarthestZ);
  }
}

TEST_CASE("shifting, rescaling or reordering a pattern leaves its curves as they were", "[curves]") {
  const std::uint64_t seed = GENERATE(range(0, 6));
  const Ring outline{{0, 0}, {3, 0.2}, {2.6, 2}, {1.4, 1.1}, {0.1, 2.2}};
  const auto window = [&](double scale, Point shift) {
    Ring ring = seed % 2 == 0 ? plot().box().corners() : outline;
    for (Point& vertex : ring) vertex = scale * vertex + shift;
    return Window(std::vector<Polygon>{{ring}});
  };
  const AnalysisOptions options = options_with({{"permutations", "99"},
                                                {"r_count", "65"},
                                                {"correction", seed % 3 == 0 ? "ripley" : "translation"},
                                                {"null_model", seed >= 4 ? "trend" : "labelling"}});
  const Pattern pattern = uneven_pattern(window(1, {}), 150, seed);
  const Result expected = analyse(pattern, options, 1);
  for (const auto& move : {std::pair{1.0, Point{5e5, 4.7e6}}, {1e-3, Point{}}, {250.0, Point{-40, 7}}}) {
    Pattern moved{space_of(window(move.first, move.second)), pattern.points, pattern.marks};
    for (Point& point : moved.points) point = move.first * point + move.second;
    check_same_curves(analyse(moved, options, 1), expected);
  }
  Pattern reversed = pattern;
  std::reverse(reversed.points.begin(), reversed.points.end());
  std::reverse(reversed.marks[0].values.begin(), reversed.marks[0].values.end());
  check_same_curves(analyse(reversed, options, 1), expected);
}

TEST_CASE("a constant intensity makes the two weightings equal", "[curves]") {
  Pattern pattern = uneven_pattern(plot(), 90, GENERATE(1, 2, 3));
  pattern.intensity.assign(90, 17.3);
  const auto tests = analyse(pattern, options_with({{"intensity", "known"}, {"permutations", "99"}}), 1).tests;
  for (const std::size_t k : {0, 2}) {
    CHECK(relative_error(tests[k].envelope.observed, tests[k + 1].envelope.observed) < 1e-6);
    CHECK(tests[k].envelope.p_value == tests[k + 1].envelope.p_value);
  }
}

TEST_CASE("a rectangle given as a polygon gives the rectangle's result", "[curves]") {
  const AnalysisOptions options =
      options_with({{"permutations", "99"}, {"correction", GENERATE("translation", "ripley")}});
  Pattern pattern = uneven_pattern(plot(), 120, 6);
  const Result expected = analyse(pattern, options, 1);
  pattern.space = space_of(Window(std::vector<Polygon>{{{{-1, 3}, {-1, 5}, {0.5, 5}, {2, 5}, {2, 3}}}}));
  check_same_curves(analyse(pattern, options, 1), expected);

  // A speck of a notch sends the same window through the code for polygons.
  pattern.space =
      space_of(Window(std::vector<Polygon>{{{{-1, 3}, {-1, 5}, {2, 5}, {2, 3}, {0.001, 3}, {0, 3.001}, {-0.001, 3}}}}));
  REQUIRE_FALSE(dynamic_cast<const Window&>(*pattern.space).is_rectangle());
  CHECK(relative_error(analyse(pattern, options, 1).tests[2].envelope.observed, expected.tests[2].envelope.observed) <
        1e-3);
}

}  // namespace
}  // namespace marklab
