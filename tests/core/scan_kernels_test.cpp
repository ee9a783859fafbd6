// Compares each kernel of the pair scan with a plain loop, on every instruction set that the machine has. Like
// kernels_test.cpp, this file needs nothing but the kernels. Its numbers are multiples of 1/8, so most results are
// exact.

#include "core/engine/simd/scan_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "tests/catch.hpp"
#include "tests/core/forced_instruction_set.hpp"

namespace marklab::simd {
namespace {

using Doubles = std::vector<double>;

/// Returns `count` random numbers from 0 to below `limit`, followed by the padding that the kernels need.
Doubles eighths(std::size_t count, unsigned limit, std::mt19937& random) {
  Doubles values(count + kScanPadding);
  for (double& value : values) value = static_cast<double>(random() % (8 * limit)) / 8;
  return values;
}

TEST_CASE("the search for near sites keeps those of the ranges that are within reach, in order", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  const bool has_depth = GENERATE(false, true);
  constexpr std::size_t kSites = 400;
  std::mt19937 random(1);
  const std::array sites{eighths(kSites, 4, random), eighths(kSites, 4, random), eighths(kSites, 4, random)};
  // The ranges end at every place in a vector, and one is empty.
  std::vector<SiteRange> ranges;
  for (std::uint32_t size = 0, begin = 1; begin + size <= kSites; begin += 2 + size++)
    ranges.push_back({begin, begin + size});
  std::array<Doubles, 4> found;
  found.fill(Doubles(kSites + kScanPadding));
  const std::size_t count =
      find_near({sites[0].data(), sites[1].data(), has_depth ? sites[2].data() : nullptr}, ranges, {2, 1, 3}, 4,
                {found[0].data(), found[1].data(), has_depth ? found[2].data() : nullptr}, found[3].data());

  std::array<Doubles, 4> expected;
  for (const SiteRange range : ranges) {
    for (std::size_t k = range.begin; k < range.end; ++k) {
      const std::array row{sites[0][k] - 2, sites[1][k] - 1, has_depth ? sites[2][k] - 3 : 0, static_cast<double>(k)};
      if (row[0] * row[0] + row[1] * row[1] + row[2] * row[2] > 4) continue;
      for (std::size_t list = 0; list < row.size(); ++list) expected[list].push_back(row[list]);
    }
  }
  for (Doubles& list : found) list.resize(count);
  CHECK(count > 50);
  CHECK(found == expected);
}

TEST_CASE("steps get their lengths, and translation weights that are capped", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  const bool has_depth = GENERATE(false, true);
  constexpr std::size_t kSteps = 101;
  std::mt19937 random(2);
  std::array steps{eighths(kSteps, 4, random), eighths(kSteps, 8, random), eighths(kSteps, 4, random)};
  for (double& step : steps[1]) step -= 4;
  Doubles distances(steps[0].size());
  Doubles weights(steps[0].size());
  measure_steps(kSteps, {steps[0].data(), steps[1].data(), has_depth ? steps[2].data() : nullptr},
                {.per_side = {0.25, 0.125, 0.25}, .least_share = 0.1}, distances.data(), weights.data());
  for (std::size_t k = 0; k < kSteps; ++k) {
    const double depth = has_depth ? steps[2][k] : 0;
    const double share = (1 - steps[0][k] / 4) * (1 - std::abs(steps[1][k]) / 8) * (1 - depth / 4);
    CHECK(distances[k] == Approx(std::hypot(steps[0][k], steps[1][k], depth)).epsilon(1e-15));
    CHECK(weights[k] == Approx(1 / std::max(share, 0.1)).epsilon(1e-15));
  }
}

TEST_CASE("distances fall into their bins, and add their moments there", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  const std::size_t channel_count = GENERATE(0, 1, 2, 3, 5, 9);
  constexpr std::size_t kPairs = 77;
  constexpr std::size_t kBins = 9;
  std::mt19937 random(3);
  const Doubles distances = eighths(kPairs, 4, random);
  std::vector<Doubles> values(channel_count);
  std::vector<const double*> channels;
  channels.reserve(channel_count);
  for (Doubles& channel : values) channels.push_back((channel = eighths(kPairs, 2, random)).data());
  std::vector<std::int32_t> bins(distances.size());
  Doubles fractions(distances.size());
  Doubles sums(kBins * (channel_count + 1) * kMomentsPerBin);
  locate_distances(kPairs, distances.data(), {.per_unit = 2, .shift = 0.5}, bins.data(), fractions.data());
  add_moments(kPairs, bins.data(), fractions.data(), channels, sums.data());

  Doubles expected(sums.size());
  for (std::size_t k = 0; k < kPairs; ++k) {
    const double place = 2 * distances[k] + 0.5;
    const auto bin = static_cast<std::size_t>(place);
    for (std::size_t channel = 0; channel <= channel_count; ++channel) {
      for (std::size_t power = 0; power < kMomentsPerBin; ++power)
        expected[(bin * (channel_count + 1) + channel) * kMomentsPerBin + power] +=
            (channel == 0 ? 1 : values[channel - 1][k]) * std::pow(place - std::floor(place) - 0.5, power);
    }
  }
  CHECK(sums == expected);
}

TEST_CASE("a table of nearest distances is lowered by each point, and then put into bins", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  constexpr std::uint32_t kSide = 3 * kScanPadding;
  std::mt19937 random(4);
  const Doubles xs = eighths(kSide, 8, random);
  const Doubles ys = eighths(kSide, 8, random);
  const Doubles limits = eighths(kSide * kSide, 12, random);
  Doubles squares(limits.size(), std::numeric_limits<double>::infinity());
  const NearestTable table{std::span(xs).first(kSide), ys.data(), squares.data()};
  lower_to_point(table, {0, kSide}, {1, kSide}, 1, 2, 0);
  lower_to_point(table, {0, kSide}, {1, kSide}, 6, 5, 0.25);
  std::vector<std::int32_t> bins(limits.size());
  locate_roots(kSide * kSide, squares.data(), {.per_unit = 2, .shift = 0.5}, limits.data(), bins.data());

  for (std::size_t k = 0; k < kSide * kSide; ++k) {
    const auto squared_from = [&](double x, double y) {
      return std::pow(xs[k % kSide] - x, 2) + std::pow(ys[k / kSide] - y, 2);
    };
    const double least =
        k < kSide ? std::numeric_limits<double>::infinity() : std::min(squared_from(1, 2), squared_from(6, 5) + 0.25);
    REQUIRE(squares[k] == least);
    REQUIRE(bins[k] == static_cast<std::int32_t>(std::min(2 * std::sqrt(least) + 0.5, limits[k])));
  }
}

TEST_CASE("a product over neighbours loses what each one's term takes, in every lane", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  struct alignas(64) Rows : std::array<float, 4 * kLanes> {};
  std::mt19937 random(5);
  Rows table{};
  for (float& value : table) value = static_cast<float>(random() % 4);
  const std::array<NeighbourFactor, 3> neighbours{
      {{.point = 3, .bin = 0}, {.point = 0, .bin = 2}, {.point = 2, .bin = 2}}};
  const std::array ratios{1.0, 0.0, 0.25, 0.5};
  Rows terms{};
  neighbour_terms({.term = {.form = Form::kSquaredGap}, .offset = -0.125, .factor = 0.0625}, table.data(), 1,
                  neighbours, terms.data());
  Doubles products(kLanes, 2);
  Doubles losses(3 * kLanes);
  multiply_neighbours(neighbours, terms.data(), ratios.data(), products.data(), losses.data());

  Doubles left(kLanes, 2);
  Doubles lost(3 * kLanes);
  for (const auto [point, bin] : neighbours) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double term = std::max(0.0, std::pow(table[kLanes + lane] - table[point * kLanes + lane], 2) / 16 - 0.125);
      lost[bin * kLanes + lane] += left[lane] * ratios[point] * term;
      left[lane] *= 1 - ratios[point] * term;
    }
  }
  CHECK(products == left);
  CHECK(losses == lost);
}

}  // namespace
}  // namespace marklab::simd
