// The mark correlation through J, against its direct sum, a closed form and its limit at short distances.

#include <functional>

#include "tests/support.hpp"

namespace marklab {
namespace {

using PairValue = std::function<double(double, double)>;

/// Returns log V(r), as docs/method.md defines it, for a test function that is already divided by twice its maximum.
double plain_log_mean(const Pattern& pattern, const std::vector<double>& intensity, double r, const PairValue& term) {
  const double least = *std::min_element(intensity.begin(), intensity.end());
  const std::vector<double>& marks = pattern.marks[0].values;
  double sum = 0;
  double weights = 0;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    double product = 1;
    for (std::size_t j = 0; j < marks.size(); ++j) {
      if (j != i && length(pattern.points[i] - pattern.points[j]) <= r)
        product *= 1 - least / intensity[j] * term(marks[i], marks[j]);
    }
    sum += product / intensity[i];
    weights += 1 / intensity[i];
  }
  return std::log(sum / weights);
}

std::vector<double> plain_mark_j(const Pattern& pattern, const Result& result, Weighting weighting,
                                 const PairValue& t) {
  const std::vector<double>& marks = pattern.marks[0].values;
  std::vector<double> all;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    for (std::size_t j = 0; j < marks.size(); ++j) {
      if (i != j) all.push_back(t(marks[i], marks[j]));
    }
  }
  const double twice_most = 2 * *std::max_element(all.begin(), all.end());
  const double constant = mean(all) / twice_most;
  const auto intensity =
      weighting == Weighting::kHomogeneous ? std::vector<double>(marks.size(), 1) : result.intensity.values;
  std::vector<double> curve;
  curve.reserve(result.r.size());
  for (const double r : result.r)
    curve.push_back(plain_log_mean(pattern, intensity, r, [&](double a, double b) { return t(a, b) / twice_most; }) /
                    plain_log_mean(pattern, intensity, r, [&](double, double) { return constant; }));
  return curve;
}

TEST_CASE("the mark correlation through J equals its direct sum", "[points]") {
  const std::map<std::string, PairValue> terms{
      {"correlation", [](double a, double b) { return a * b; }},
      {"variogram", [](double a, double b) { return square(a - b); }},
      {"r-mark", [](double a, double) { return a; }},
      {"beisbart", [](double a, double b) { return a + b; }},
      {"differentiation", [](double a, double b) { return 1 - std::min(a, b) / std::max(a, b); }},
      {"formula:m1^2/m2", [](double a, double b) { return a * a / b; }},
      {"equality", [](double a, double b) { return a == b ? 1 : 0; }},
      {"connection:1:2", [](double a, double b) { return a == 1 && b == 2 ? 1 : 0; }}};
  const std::string permutations = GENERATE("0", "39");
  for (const auto& [statistic, term] : terms) {
    Pattern pattern = uneven_pattern(Window(Box{0, 2, 0, 1}), 200, 1);
    if (statistic == "equality" || statistic == "connection:1:2") {
      pattern.marks[0].categories = {"0", "1", "2"};
      for (double& value : pattern.marks[0].values) value = std::floor(1.5 * (value - 1));
    }
    // Beyond a distance of 0.45, a point has more neighbours than the kernel takes at once.
    const Result result = analyse(pattern, options_with({{"function", "j-function"},
                                                         {"statistic", statistic},
                                                         {"permutations", permutations},
                                                         {"r_max", "0.6"},
                                                         {"r_count", "9"}}));
    for (const MarkTest& test : result.tests) {
      CAPTURE(statistic, test.failure);
      CHECK(relative_error(test.envelope.observed, plain_mark_j(pattern, result, test.weighting, term)) < 1e-5);
    }
  }
}

TEST_CASE("with at most one neighbour for each point, the J version has a closed form", "[points]") {
  // There are ten pairs, far apart. The two points of a pair share a category, and each category has five pairs.
  Pattern pattern{space_of(Window(Box{0, 10, 0, 1})), {}, {{.name = "kind", .categories = {"a", "b"}}}};
  for (int pair = 0; pair < 10; ++pair) {
    pattern.points.insert(pattern.points.end(), {{pair + 0.5, 0.45}, {pair + 0.5, 0.55}});
    pattern.marks[0].values.resize(pattern.points.size(), pair % 2);
  }
  const Result result = analyse(pattern, options_with({{"function", "j-function"},
                                                       {"weighting", "homogeneous"},
                                                       {"permutations", "0"},
                                                       {"r_max", "0.2"},
                                                       {"r_count", "2"}}));
  CHECK(result.tests[0].envelope.observed[1] == Approx(std::log(0.5) / std::log(1 - 9.0 / 19 / 2)));
}

// The standard error is about 0.001, so a curve whose null value is off by 1% fails.
TEST_CASE("independent marks have on average a J version of 1", "[points]") {
  std::vector<double> values;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Result result =
        analyse(uneven_pattern(Window(Box{0, 2, 0, 1}), 200, seed),
                options_with({{"function", "j-function"}, {"permutations", "0"}, {"r_max", "0.06"}, {"r_count", "2"}}));
    values.push_back(result.tests[0].envelope.observed[1]);
  }
  CHECK(z_score(values, 1) < kFarthestZ);
}

TEST_CASE("the J version fails for a statistic that can be negative, and keeps the others", "[points]") {
  const Result result =
      analyse(uneven_pattern(Window(Box{0, 2, 0, 1}), 60, 1), options_with({{"function", "j-function"},
                                                                            {"statistic", "shimatani,variogram"},
                                                                            {"weighting", "homogeneous"},
                                                                            {"permutations", "19"}}));
  CHECK(result.tests[0].failure.find("never negative") != std::string::npos);
  CHECK(result.tests[1].failure.empty());
}

}  // namespace
}  // namespace marklab
