#include "studies/solve/power_search.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

using PowerCurve = double (*)(double);

Crossing search_on(PowerCurve power, std::uint64_t seed) {
  RandomStream stream(seed);
  std::vector<Step> steps(65);
  PowerSearch search(steps.size(), 0.8, 2000);
  while (!search.is_done()) {
    for (std::size_t k = 0; k < steps.size(); ++k) {
      for (; steps[k].tested < search.wanted()[k]; ++steps[k].tested)
        steps[k].rejected += stream.uniform() < power(static_cast<double>(k)) ? 1 : 0;
    }
    search.advance(steps);
  }
  return search.crossing();
}

TEST_CASE("the interval of a search covers the truth at its rate", "[store]") {
  const std::vector<std::pair<PowerCurve, double>> curves{
      {[](double u) { return 1 / (1 + 4 * std::exp((30 - u) / 3)); }, 30 + 3 * std::log(16)},
      {[](double u) { return 1 - 0.95 * std::exp(-square(u / 9)); }, 9 * std::sqrt(std::log(4.75))},
      {[](double u) { return 0.9 * (1 - std::exp(-u / 20)); }, 20 * std::log(9)},
      {[](double u) { return 1 - u / 70; }, 14}};
  constexpr int kSearches = 150;
  for (const auto& [power, truth] : curves) {
    double covered = 0;
    for (int seed = 0; seed < kSearches; ++seed) {
      const Crossing found = search_on(power, seed);
      covered += found.low <= truth && truth <= found.high ? 1 : 0;
    }
    CAPTURE(truth, covered);
    CHECK(std::abs(covered / kSearches - 0.95) < kFarthestZ * std::sqrt(0.95 * 0.05 / kSearches));
  }
}

TEST_CASE("a power that is never or always reached lies beyond the ladder", "[store]") {
  CHECK(search_on([](double u) { return 0.05 + u / 120; }, 1).low > 64);
  CHECK(search_on([](double) { return 0.05; }, 1).low > 64);
  CHECK(search_on([](double) { return 0.0; }, 1).low > 64);
  CHECK(search_on([](double) { return 1.0; }, 1).high < 0);
}

}  // namespace
}  // namespace marklab
