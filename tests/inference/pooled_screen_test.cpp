// A screen never visits a pair, and never a value that is 0. These tests hold its sums to the plain sums over all
// pairs.

#include "inference/pooled/pooled_screen.hpp"

#include <numeric>

#include "inference/nulls/matched_runs.hpp"
#include "inference/pooled/pooled_null.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

/// The points are crowded at the left, so that the grids have squares of very different contents. Sizes rise with y.
SlidePart crowded_part(std::size_t count, bool has_depth, bool has_sizes, RandomStream stream) {
  SlidePart part;
  while (part.points.size() < count) {
    part.points.push_back({square(square(stream.uniform())), stream.uniform(), has_depth ? stream.uniform() : 0});
    if (has_sizes) part.sizes.push_back(std::round(20 * (0.2 + part.points.back().y + stream.uniform())));
  }
  return part;
}

GridSides sides_of(const SlidePart& part) { return choose_grid_sides(std::vector{std::span(part.points)}); }

std::vector<std::uint32_t> runs_of(const SlidePart& part) {
  return part.sizes.empty() ? std::vector<std::uint32_t>(part.points.size()) : matched_runs(part.sizes);
}

/// The counts are at most 3, so that the screen does not rescale their roots.
std::vector<double> small_counts(const SlidePart& part, double share, RandomStream stream) {
  std::vector<double> counts;
  counts.reserve(part.points.size());
  for (const Point point : part.points)
    counts.push_back(stream.uniform() < share * (0.8 + 0.4 * point.y) ? std::ceil(3 * stream.uniform()) : 0);
  return counts;
}

std::vector<PointValue> entries_in(const std::vector<double>& counts) {
  std::vector<PointValue> entries;
  for (std::uint32_t k = 0; k < counts.size(); ++k) {
    if (counts[k] != 0) entries.push_back({k, static_cast<float>(counts[k])});
  }
  return entries;
}

/// Returns the roots of the counts, less the mean of their run or less a line in a power of the run's middle size.
std::vector<double> plain_residuals(const SlidePart& part, std::vector<double> values, bool by_run_means) {
  const std::vector<std::uint32_t> runs = runs_of(part);
  for (double& value : values) value = std::sqrt(value);
  std::vector<double> terms;
  for (const std::uint32_t run : runs) {
    std::vector<double> of_run;
    for (std::size_t k = 0; k < runs.size(); ++k) {
      if (runs[k] == run) of_run.push_back(by_run_means || part.sizes.empty() ? values[k] : part.sizes[k]);
    }
    std::sort(of_run.begin(), of_run.end());
    terms.push_back(by_run_means ? mean(of_run) : std::pow(of_run[of_run.size() / 2], 0.75));
  }
  const double mean_value = mean(values);
  const double mean_term = mean(terms);
  double products = 0;
  double squares = 1e-30;
  for (std::size_t k = 0; k < values.size(); ++k) {
    products += (values[k] - mean_value) * (terms[k] - mean_term);
    squares += square(terms[k] - mean_term);
  }
  for (std::size_t k = 0; k < values.size(); ++k) values[k] -= mean_value + products / squares * (terms[k] - mean_term);
  return values;
}

double plain_pair_sum(const SlidePart& part, const GridSides& sides, std::size_t grid,
                      const std::vector<double>& values) {
  const Point low = Box::of(part.points).low();
  double sum = 0;
  for (const double offset : {0.0, 1.0 / 3, 2.0 / 3}) {
    std::vector<Point> squares;
    for (const Point point : part.points) {
      const auto step = [&](std::size_t axis) {
        return std::floor((0.99997 * (point[axis] - low[axis]) + (1.1e-5 + offset) * sides.extent) / sides.side(grid));
      };
      squares.push_back({step(0), step(1), step(2)});
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) sum += squares[i] == squares[j] ? values[i] * values[j] : 0;
    }
  }
  return sum;
}

MarkSums sums_for(const SlidePart& part, const std::vector<double>& counts, std::size_t shuffles) {
  const std::vector<PointValue> entries = entries_in(counts);
  return BlockSummer({&part, 1}, sides_of(part))
      .sums_of(std::vector{std::span(entries)}, shuffles, RandomStream(4), {})[0];
}

TEST_CASE("runs of like size have the usual length, and never part equal sizes", "[screen]") {
  std::vector<double> sizes(5000);
  std::iota(sizes.rbegin(), sizes.rend(), 0);
  const std::vector<std::uint32_t> runs = matched_runs(sizes);
  for (std::size_t k = 0; k < sizes.size(); ++k) REQUIRE(runs[k] == (sizes.size() - 1 - k) / 50);
  // A small pattern has runs of 8, and a rest of fewer than 4 joins the run before it.
  CHECK(matched_runs({1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}) ==
        std::vector<std::uint32_t>{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1});
}

// The sums lack a term that no shuffle changes, so two arrangements of the same counts are compared.
TEST_CASE("the sums over the grids differ between arrangements as the plain sums do", "[screen]") {
  const auto [count, has_depth, has_sizes] = GENERATE(
      table<std::size_t, bool, bool>({{30, false, true}, {900, false, true}, {700, false, false}, {600, true, true}}));
  const double share = GENERATE(0.2, 0.9);
  const SlidePart part = crowded_part(count, has_depth, has_sizes, RandomStream(count));
  const std::vector<std::uint32_t> runs = runs_of(part);
  const std::vector<double> counts = small_counts(part, share, RandomStream(2));
  std::vector<double> moved = counts;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t j = std::find(runs.begin(), runs.end(), runs[i]) - runs.begin();
    std::swap(moved[i], moved[j]);
  }
  const GridSides sides = sides_of(part);
  REQUIRE(sides.count >= (count > 100 && !has_depth ? 6 : 2));
  const PerGrid found = sums_for(part, counts, 0).products[0];
  const PerGrid found_moved = sums_for(part, moved, 0).products[0];
  const std::vector<double> residuals = plain_residuals(part, counts, share > 0.5);
  const std::vector<double> residuals_moved = plain_residuals(part, moved, share > 0.5);
  for (std::size_t grid = 0; grid < sides.count; ++grid) {
    const double expected =
        plain_pair_sum(part, sides, grid, residuals) - plain_pair_sum(part, sides, grid, residuals_moved);
    // Chance moves a sum by about the root of its number of pairs, times the residuals' variance.
    const double chance = variance(residuals) * std::sqrt(plain_pair_sum(part, sides, grid, std::vector(count, 1.0)));
    CHECK(std::abs(expected) > 1e-3 * chance);
    CHECK(std::abs(found[grid] - found_moved[grid] - expected) < 1e-4 * chance);
  }
}

// Two values that are drawn from n residuals without replacement have the mean product -s^2 / n, where s^2 is the
// sample variance. The limit is four standard errors, which is an eighth of the spread of one shuffle's sum.
TEST_CASE("the shuffles' sums have the mean of the closed form", "[screen]") {
  constexpr std::size_t kShuffles = 999;
  const SlidePart part = crowded_part(200, false, false, RandomStream(1));
  const std::vector<double> counts = small_counts(part, GENERATE(0.2, 0.9), RandomStream(2));
  const std::vector<double> residuals = plain_residuals(part, counts, true);
  const GridSides sides = sides_of(part);
  const MarkSums sums = sums_for(part, counts, kShuffles);
  for (std::size_t grid = 0; grid < sides.count; ++grid) {
    std::vector<double> shuffled;
    for (std::size_t k = 1; k <= kShuffles; ++k) shuffled.push_back(sums.products[k][grid] - sums.products[0][grid]);
    const double pairs = plain_pair_sum(part, sides, grid, std::vector(200, 1.0));
    const double expected = -pairs * variance(residuals) / 200 - plain_pair_sum(part, sides, grid, residuals);
    CHECK(std::abs(mean(shuffled) - expected) < 4 * std::sqrt(variance(shuffled) / kShuffles));
  }
}

// Of 4,000 p-values, 200 and 40 should be below the two levels. The limits notice rates of 6.2% and 1.6%.
TEST_CASE("pooled p-values are uniform for sums of very different scales and skews", "[screen]") {
  RandomStream stream(1);
  std::vector<ComparableSums> marks;
  for (std::size_t mark = 0; mark < 4000; ++mark) {
    const double rarity = stream.uniform();
    MarkSums sums{.products = std::vector<PerGrid>(20), .variances = {1, 1}, .squares = 1, .fourth_powers = rarity};
    for (PerGrid& each : sums.products)
      each = {square(stream.normal()), 50 * rarity + std::exp(2 * rarity * stream.normal())};
    marks.push_back(make_comparable(sums, 2));
  }
  const std::vector<PooledTest> tests = test_against_pools(marks, 2);
  for (const double level : {0.01, 0.05, 0.5}) {
    const auto below =
        std::count_if(tests.begin(), tests.end(), [&](const PooledTest& test) { return test.p_value <= level; });
    CHECK(std::abs(static_cast<double>(below) - 4000 * level) < 3.5 * std::sqrt(4000 * level * (1 - level)));
  }
}

TEST_CASE("a screen gives the same whether its marks are read at once or in batches", "[screen]") {
  Slide slide{.parts = {crowded_part(150, false, true, RandomStream(1))}};
  std::vector<std::vector<PointValue>> columns;
  for (std::size_t mark = 0; mark < 300; ++mark) {
    columns.push_back(entries_in(small_counts(slide.parts[0], 0.4, RandomStream(mark))));
    slide.marks.push_back({std::to_string(mark), columns.back().size()});
  }
  std::size_t readings = 0;
  slide.read = [&](std::span<const std::size_t> marks) {
    ++readings;
    MarkBatch batch;
    for (const std::size_t mark : marks) batch.marks.emplace_back(columns[mark]);
    return batch;
  };
  const ScreenFindings at_once = screen_slide(slide, {});
  CHECK(readings == 1);
  const ScreenFindings in_batches = screen_slide(slide, {.most_entries_at_once = 1});
  CHECK(readings > 3);
  for (std::size_t k = 0; k < slide.marks.size(); ++k) {
    REQUIRE(in_batches.ranking[k].mark == at_once.ranking[k].mark);
    REQUIRE(in_batches.ranking[k].score == at_once.ranking[k].score);
  }
}

}  // namespace
}  // namespace marklab
