// These tests define their own null models that draw patterns, each in the few lines that the seam asks for.

#include "inference/nulls/redrawing.hpp"
#include "core/base/parallel.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

Pattern uniform_pattern(const SpacePtr& square, std::size_t count, RandomStream stream) {
  Pattern pattern{square};
  while (pattern.points.size() < count) pattern.points.push_back({stream.uniform(), stream.uniform()});
  return pattern;
}

/// Complete spatial randomness in the unit square, with as many points as were observed.
const NullModel& uniform_points_null() {
  static const NullModel model{.name = "uniform", .make_source = [](const NullContext& context) {
                                 const Pattern& observed = context.pattern.given();
                                 return redrawing(context, [&observed](const RandomStream& stream) {
                                   return uniform_pattern(observed.space, observed.points.size(), stream);
                                 });
                               }};
  return model;
}

/// Gives each point the mark of the next, so that every null pattern is the same known one.
Pattern with_marks_moved_on(Pattern pattern) {
  auto& values = pattern.marks[0].values;
  std::rotate(values.begin(), values.begin() + 1, values.end());
  return pattern;
}

const NullModel& moved_marks_null() {
  static const NullModel model{.name = "moved", .make_source = [](const NullContext& context) {
                                 return redrawing(context, [&observed = context.pattern.given()](const RandomStream&) {
                                   return with_marks_moved_on(observed);
                                 });
                               }};
  return model;
}

AnalysisOptions k_under_uniform_points() {
  AnalysisOptions options = options_with({{"function", "k-function"},
                                          {"weighting", "homogeneous"},
                                          {"permutations", "19"},
                                          {"r_count", "9"},
                                          {"r_max", "0.2"},
                                          {"envelope", "mad"}});
  options.null_model.model = &uniform_points_null();
  return options;
}

TEST_CASE("the null curves of a model that draws patterns are those patterns' own curves", "[redrawing]") {
  const Pattern pattern = uneven_pattern(Window(Box{0, 1, 0, 1}), 120, 3);
  AnalysisOptions options = options_with(
      {{"permutations", "19"}, {"r_count", "17"}, {"function", GENERATE("mark-correlation", "k-function")}});
  const Result observed = analyse(pattern, options);
  const Result moved = analyse(with_marks_moved_on(pattern), options);
  options.null_model.model = &moved_marks_null();
  const Result redrawn = analyse(pattern, options, 1, {.keep_permuted = true});
  REQUIRE(redrawn.tests.size() == 4);
  for (std::size_t k = 0; k < redrawn.tests.size(); ++k) {
    CHECK(relative_error(redrawn.tests[k].envelope.observed, observed.tests[k].envelope.observed) < 1e-5);
    REQUIRE(redrawn.tests[k].permuted.size() == 19);
    CHECK(relative_error(redrawn.tests[k].permuted.back(), moved.tests[k].envelope.observed) < 1e-5);
  }
}

// With 400 patterns, this would notice a level of 10%, or of 0.
TEST_CASE("a test of the points against new patterns holds its level", "[redrawing]") {
  const SpacePtr square = space_of(Window(Box{0, 1, 0, 1}));
  std::vector<double> rejections;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Pattern pattern = uniform_pattern(square, 40, RandomStream(seed).child("observed"));
    rejections.push_back(analyse(pattern, k_under_uniform_points(), seed).tests[0].envelope.rejected ? 1 : 0);
  }
  CHECK(std::abs(mean(rejections) - 0.05) < kFarthestZ * std::sqrt(0.05 * 0.95 / 400));
}

TEST_CASE("a test of the points against new patterns finds clusters, whatever the threads", "[redrawing]") {
  Pattern pattern = uniform_pattern(space_of(Window(Box{0, 1, 0, 1})), 40, RandomStream(1));
  for (Point& point : pattern.points) point = {point.x / 3, point.y / 3};
  std::vector<Envelope> envelopes;
  for (const int threads : {1, 3})
    with_threads(threads, [&] { envelopes.push_back(analyse(pattern, k_under_uniform_points()).tests[0].envelope); });
  CHECK(envelopes[0].p_value == 0.05);
  REQUIRE(!envelopes[0].departures.empty());
  CHECK(envelopes[0].departures[0].above);
  CHECK(envelopes[0].upper == envelopes[1].upper);
}

TEST_CASE("a model that never draws a usable pattern is refused with the reason", "[redrawing]") {
  const NullModel lone_point{.name = "lone", .make_source = [](const NullContext& context) {
                               return redrawing(context,
                                                [space = context.pattern.given().space](const RandomStream& stream) {
                                                  return uniform_pattern(space, 1, stream);
                                                });
                             }};
  AnalysisOptions options = k_under_uniform_points();
  options.null_model.model = &lone_point;
  const Pattern pattern = uniform_pattern(space_of(Window(Box{0, 1, 0, 1})), 40, RandomStream(1));
  CHECK(refuses([&] { return analyse(pattern, options); },
                "hardly ever draws a pattern that has these curves: there is only one point"));
}

}  // namespace
}  // namespace marklab
