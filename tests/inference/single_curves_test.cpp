// A large pattern's untested curves come from one scan. The pair engine, which curves_test.cpp holds to the direct
// sums, must give the same.

#include "inference/single_curves.hpp"

#include "core/space/box/cuboid.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

/// These points are just enough for a scan. Half of them lie on a lattice, so that many distances are tied.
Pattern pattern_for_a_scan(const SpacePtr& space) {
  RandomStream stream(1);
  Pattern pattern{space, {}, {{"size"}, {.name = "kind", .categories = {"a", "b", "c"}}}};
  while (pattern.points.size() < 2500) {
    Point point{std::sqrt(stream.uniform()), stream.uniform(), space->box().z1 * stream.uniform()};
    if (pattern.points.size() % 2 == 0) point = {std::round(50 * point.x) / 50, std::round(50 * point.y) / 50, point.z};
    if (!space->contains(point)) continue;
    pattern.points.push_back(point);
    pattern.marks[0].values.push_back(1 + point.y + stream.uniform());
    pattern.marks[1].values.push_back(std::floor(point.x + 2 * stream.uniform()));
  }
  return pattern;
}

TEST_CASE("one scan gives the curves of the pair engine", "[curves]") {
  const Ring pentagon{{0, 0}, {1, 0}, {1, 0.6}, {0.5, 1}, {0, 1}};
  const auto [space, choices] = GENERATE_COPY(table<SpacePtr, Choices>(
      {{space_of(Window(Box{0, 1, 0, 1})), {{"statistic", "variogram,schlather,r-mark,differentiation,equality"}}},
       {space_of(Window(Box{0, 1, 0, 1})), {{"function", "k-function"}, {"correction", "none"}}},
       {space_of(Window(std::vector<Polygon>{{pentagon}})), {{"function", "pair-correlation"}}},
       {space_of(Cuboid({0, 1, 0, 1, 0, 1})), {{"smoothing_bandwidth", "0.03"}}}}));
  const Pattern pattern = pattern_for_a_scan(space);
  AnalysisOptions options = options_with(choices);
  options.r_max = 0.55;
  options.r_count = 45;
  options.permutations = 0;
  const Plan plan = resolve(options, Purpose::kTest, shape_of(pattern));
  const PreparedPattern prepared(pattern, plan, Seed(1).stream);
  Result scanned = prepared.begin_result(Seed(1));
  REQUIRE(estimate_by_scan(prepared, {}, scanned));

  options.permutations = 19;
  const Result tested = analyse(pattern, options);
  CHECK(scanned.pairs == tested.pairs);
  for (std::size_t k = 0; k < tested.tests.size(); ++k) {
    CAPTURE(k, tested.tests[k].statistic.name);
    REQUIRE(scanned.tests[k].failure == tested.tests[k].failure);
    if (tested.tests[k].failure.empty())
      CHECK(relative_error(scanned.tests[k].envelope.observed, tested.tests[k].envelope.observed) < 1e-5);
  }
}

}  // namespace
}  // namespace marklab
