#include "core/formula/formula.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

Formula in_xy(const std::string& text) { return {text, {{"x", "y"}, {{"size", 10}}}}; }

TEST_CASE("formulas read as they do in R", "[formula]") {
  const std::map<std::string, double> cases{
      {"-x^2", -9},       {"2^-1", 0.5},          {"2^3^2", 512},
      {"x - y - 1", 0},   {"12 / x / y", 2},      {"log(exp(y))", 2},
      {"cos(pi)", -1},    {"-7 %% x", 2},         {"2 * x %% y", 2},
      {"x ** y", 9},      {"1e1 + .5", 10.5},     {"round(2.5)", 2},
      {"size * `x`", 30}, {"!x > 5 & y == 2", 1}, {"ifelse(x < y, 1, pmax(x, 7))", 7}};
  for (const auto& entry : cases) {
    CAPTURE(entry.first);
    CHECK(in_xy(entry.first)(std::array{3.0, 2.0}) == Approx(entry.second).margin(1e-12));
  }
}

TEST_CASE("a broken formula is refused with its place and cause", "[formula]") {
  const std::map<std::string, std::string> cases{{"2x", "at character 2: an operator is missing"},
                                                 {"sin(x", "')'"},
                                                 {"x +", "it ends"},
                                                 {"sqrrt(x)", "Did you mean 'sqrt'"},
                                                 {"sise", "Did you mean 'size'"},
                                                 {"log(x, 2)", "takes 1 argument"},
                                                 {"0,5", "decimals with a point"},
                                                 {"0 < x < 1", "do not chain"},
                                                 {"uniform(0, 1)", "only a formula for marks"},
                                                 {std::string(5000, '('), "nests more than 100"},
                                                 {std::string(10'001, '1'), "at most 10000"}};
  for (const auto& entry : cases) CHECK(refuses([&] { return in_xy(entry.first); }, entry.second));
}

TEST_CASE("each random call is a fresh draw", "[formula]") {
  const Formula formula("uniform(1, 3) - uniform(1, 3) + normal(5, 2)", {.random = true});
  RandomStream stream(1);
  std::vector<double> values(20'000);
  for (double& value : values) value = formula({}, &stream);
  CHECK(z_score(values, 5) < kFarthestZ);
  for (double& value : values) value = square(value - 5);
  CHECK(z_score(values, 4 + 2.0 / 3) < kFarthestZ);
}

TEST_CASE("a formula's bound holds every value on a box", "[formula]") {
  const std::string text =
      GENERATE("exp(sin(4*x^2 + 4*y^2))", "x^3 * cos(7*y) / (1 + x^2)", "abs(x)^y + tan(x)", "atan2(y, x) + x %% 0.7",
               "ifelse(x > y | x < -1, sqrt(y), log(x))", "min(x, y)^-2 + cosh(x) * sign(y)", "floor(3*x) != round(y)");
  const Formula formula = in_xy(text);
  RandomStream stream(2);
  for (int round = 0; round < 2000; ++round) {
    const std::array place{2 * stream.normal(), 2 * stream.normal()};
    const auto around = [&](double v) {
      return Interval{v - std::pow(stream.uniform(), 4), v + std::pow(stream.uniform(), 4)};
    };
    const Interval bound = formula.bound(std::array{around(place[0]), around(place[1])});
    const double value = formula(place);
    CAPTURE(text, place, bound.low, bound.high);
    REQUIRE_FALSE((value < bound.low - 1e-9 || value > bound.high + 1e-9));
  }
}

}  // namespace
}  // namespace marklab
