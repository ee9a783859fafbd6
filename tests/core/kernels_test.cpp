// Compares each vector kernel with a plain loop, on every instruction set that the machine has. This file needs nothing
// but the kernels, so that it can be built for another processor.

#include "core/engine/simd/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "core/engine/simd/self_check.hpp"
#include "tests/catch.hpp"
#include "tests/core/forced_instruction_set.hpp"

namespace marklab::simd {
namespace {

constexpr std::size_t kTableRows = 40;
struct alignas(64) LaneTable : std::array<float, kTableRows * kLanes> {};

/// Returns the container filled with random whole numbers from 0 to 3, whose sums are exact in any order.
template <class Values>
Values small_numbers(const Values& shape, std::mt19937& random) {
  Values values = shape;
  for (float& value : values) value = static_cast<float>(random() % 4);
  return values;
}

/// A tile of random pairs and weights. Its runs cover the cases of the pair loop: short runs in neighbouring rows, a
/// skipped row, a run of the greatest length, and two runs in the same row.
struct RandomPairs {
  std::vector<Run> runs{{1, 0}, {6, 1}, {9, 2}, {12, 4}, {12 + kLongestRun, 5}, {kLongestRun + 38, 5}};
  std::vector<RowPair> pairs{runs.back().end + kLookAhead};
  std::vector<float> weights;
  std::vector<std::size_t> channel_rows;

  RandomPairs(std::size_t channels, std::mt19937& random)
      : weights(small_numbers(std::vector<float>(pairs.size() * channels + kMostChannels), random)) {
    const auto any_row = [&] { return static_cast<std::uint32_t>(random() % kTableRows * kLanes); };
    for (RowPair& pair : pairs) pair = {any_row(), any_row()};
    const std::size_t weightings = channels == 2 || channels > 4 ? 2 : 1;
    for (std::size_t k = 0; k < channels; ++k) channel_rows.push_back(k / weightings + k % weightings * kTableRows / 2);
  }

  [[nodiscard]] TileView view(bool is_large = false) const {
    return {.runs = runs,
            .pairs = pairs.data(),
            .weights = weights.data(),
            .channel_rows = channel_rows,
            .has_large_table = is_large};
  }

  /// Calls `visit(row, channel, pair, weight)` for each pair and channel, where `row` is the row of the pair's run.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t k = 0; k < runs.back().end * channel_rows.size(); ++k) {
      const std::size_t pair = k / channel_rows.size();
      visit(std::find_if(runs.begin(), runs.end(), [&](Run run) { return pair < run.end; })->row,
            k % channel_rows.size(), pairs[pair], weights[k]);
    }
  }
};

/// Returns a term in double precision. The formulas are listed in the order of Form.
double plain_term(const Term& term, double a, double b) {
  const std::array values{a * b + term.beta * (a + b),
                          a * b + term.beta,
                          (a - b) * (a - b),
                          a + term.beta * b,
                          -std::expm1(-std::abs(a - b)),
                          a == b ? 1.0 : 0.0,
                          double{term.lookup[static_cast<int>(a * term.beta + b)]}};
  return values.at(static_cast<std::size_t>(term.form));
}

// Only Form::kRatio is inexact for small whole numbers. This allows for the rounding of its sums in single precision.
constexpr double kPairSumTolerance = 5e-6;

TEST_CASE("the pair loop equals a plain loop, in every form", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  const bool is_large = GENERATE(false, true);
  std::mt19937 random(1);
  const LaneTable table = small_numbers(LaneTable(), random);
  const LaneTable second = small_numbers(LaneTable(), random);
  for (const std::size_t channels : {1, 2, 3, 4, 6, 8}) {
    const RandomPairs pairs(channels, random);
    for (int form = 0; form < kFormCount; ++form) {
      const Term term{
          .form = static_cast<Form>(form), .beta = 4, .lookup = table.data(), .second_table = second.data()};
      LaneTable sums{};
      sum_pairs(pairs.view(is_large), term, table.data(), sums.data());
      std::vector<double> expected(sums.size());
      pairs.for_each([&](std::size_t row, std::size_t channel, RowPair pair, double weight) {
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          expected[(row + pairs.channel_rows[channel]) * kLanes + lane] +=
              weight * plain_term(term, table[pair.first + lane], second[pair.second + lane]);
      });
      CAPTURE(channels, form);
      CHECK(std::equal(sums.begin(), sums.end(), expected.begin(),
                       [](double a, double b) { return std::abs(a - b) <= kPairSumTolerance * b; }));
    }
  }
}

TEST_CASE("the sparse pair loop equals a plain loop", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  constexpr std::size_t kStride = 3 * kMostChannels;
  std::mt19937 random(2);
  std::vector<SparsePoint> points(kTableRows);
  std::vector<float> values;
  std::vector<float> dense(kTableRows * kSparseLanes);
  for (std::size_t k = 0; k < dense.size(); ++k) {
    SparsePoint& point = points[k / kSparseLanes];
    const std::size_t lane = k % kSparseLanes;
    if (lane % 64 == 0) point.starts.at(lane / 64) = values.size();
    // The points range from having a value in few lanes to having a value in every lane.
    if (random() % kTableRows > k / kSparseLanes) continue;
    point.lanes.at(lane / 64) |= std::uint64_t{1} << (lane % 64);
    values.push_back(dense[k] = static_cast<float>(1 + random() % 3));
  }
  for (const std::size_t channels : {3, 4, 6, 8}) {
    const RandomPairs pairs(channels, random);
    std::vector<float> sums(kSparseLanes * kStride);
    std::vector<float> expected = sums;
    sum_sparse_pairs(pairs.view(), points.data(), values.data(), sums.data(), 2, kStride);
    pairs.for_each([&](std::size_t row, std::size_t channel, RowPair pair, float weight) {
      for (std::size_t lane = 0; lane < kSparseLanes; ++lane)
        expected[lane * kStride + 2 * row + channel] += weight * dense[pair.first / kLanes * kSparseLanes + lane] *
                                                        dense[pair.second / kLanes * kSparseLanes + lane];
    });
    CHECK((sums == expected));
  }
}

TEST_CASE("products with tables equal plain loops", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  constexpr std::size_t kRows = kTableRows / 2;
  std::mt19937 random(3);
  const LaneTable table = small_numbers(LaneTable(), random);
  // The second strip is empty, and the third has only two rows.
  const std::vector<BandMatrix::Strip> strips{{.first_column = 0, .columns = 7, .offset = 0},
                                              {.first_column = 5, .columns = 0, .offset = 28},
                                              {.first_column = 9, .columns = 11, .offset = 28}};
  const BandMatrix matrix{.rows = 10, .strips = strips, .entries = small_numbers(std::vector<float>(72), random)};
  LaneTable result{};
  multiply(matrix, {.first = table.data(), .count = 2, .rows = kRows}, result.data(), 2 * kLanes);
  LaneTable expected{};
  for (std::size_t k = 0; k < matrix.rows * 2 * kLanes; ++k) {
    const std::size_t row = k / (2 * kLanes);
    const auto& strip = matrix.strips[row / kBandRows];
    for (std::size_t column = 0; column < strip.columns; ++column)
      expected[k] += matrix.entries[strip.offset + column * kBandRows + row % kBandRows] *
                     table[(k / kLanes % 2 * kRows + strip.first_column + column) * kLanes + k % kLanes];
  }
  CHECK((result == expected));

  // The list is longer than two runs, because sum_rows takes it kLongestRun rows at a time.
  std::vector<RowWeight> rows(600);
  std::array<float, kLanes> plain{};
  for (RowWeight& entry : rows) {
    entry = {static_cast<std::uint32_t>(random() % kTableRows), static_cast<float>(random() % 4)};
    for (std::size_t lane = 0; lane < kLanes; ++lane) plain.at(lane) += entry.weight * table[entry.row * kLanes + lane];
  }
  sum_rows(rows, table.data(), result.data());
  CHECK(std::equal(plain.begin(), plain.end(), result.begin()));
}

TEST_CASE("the row kernels equal plain loops, whatever lies beyond the row", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  std::mt19937 random(4);
  for (const std::size_t count : {2, 31, 32, 33, 129, 1001}) {
    // The padding holds values that would spoil the result if a kernel used them.
    std::vector<float> values(count + kLanes, count % 2 == 0 ? 1e9F : std::nanf(""));
    std::vector<float> excluded(values.size());
    std::vector<float> kept;
    float sum = 0;
    for (std::size_t k = 0; k < count; ++k) {
      sum += values[k] = static_cast<float>(random() % 200) - 100;
      if (k > 0 && std::abs(values[k]) > 70) excluded[k] = std::numeric_limits<float>::infinity();
      if (excluded[k] == 0) kept.push_back(values[k]);
    }
    const std::span row(values.data(), count);
    const auto beyond = [&](float sign, float limit) {
      return static_cast<std::size_t>(
          std::count_if(row.begin(), row.end(), [&](float value) { return sign * value > limit; }));
    };
    CAPTURE(count);
    CHECK(row_sum(row) == sum);
    CHECK(row_range(row, excluded.data()).least == *std::min_element(kept.begin(), kept.end()));
    CHECK(row_range(row, excluded.data()).most == *std::max_element(kept.begin(), kept.end()));
    CHECK(count_outside(row, -30, 50, {count, count}).below == beyond(-1, 30));
    CHECK(count_outside(row, -30, 50, {0, count}).above == beyond(1, 50));
    CHECK(count_outside(row, -30, 50, {5, 5}).above >= std::min<std::size_t>(5, beyond(1, 50)));
    const auto [least, most] = std::minmax_element(row.begin(), row.end());
    const float cut = tail_threshold(row, count / 3);
    CHECK(beyond(1, cut) <= count / 3);
    CHECK(beyond(1, cut - (*most - *least) / 128 - 0.01F) > count / 3);
    CHECK(tail_threshold(row, count) == *least);
    std::vector<std::uint32_t> places(values.size());
    for (const float sign : {1.F, -1.F}) {
      const std::size_t found = select_tail(row.data(), count, sign, 90, places.data());
      CHECK(found == beyond(sign, 89));
      CHECK(std::all_of(places.data(), places.data() + found, [&](std::uint32_t k) { return sign * row[k] >= 90; }));
    }
    std::vector<std::uint32_t> above(values.size());
    for (const std::size_t queries : {std::size_t{1}, count}) {
      count_beyond(row.data(), count, row.first(queries), row.data(), above.data(), places.data());
      CHECK(above[queries - 1] == beyond(1, row[queries - 1]));
      CHECK(places[queries - 1] == beyond(1, row[queries - 1] - 1));
    }
  }
}

TEST_CASE("sums of Gaussians equal a plain loop", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  std::mt19937 random(5);
  Sites sites;
  std::vector<double> own;
  for (int k = 0; k < 21; ++k) {
    for (auto* axis : {&sites.x, &sites.y, &sites.z}) axis->push_back(static_cast<double>(random() % 1000) / 200);
    own.push_back(k);
  }
  // Each site's index serves both as its weight and as the source that it leaves out.
  const auto sums = sum_gaussians(sites, sites, own, own);
  for (std::size_t k = 0; k < own.size(); ++k) {
    double expected = -own[k];
    for (std::size_t j = 0; j < own.size(); ++j)
      expected +=
          own[j] *
          std::exp(-std::pow(std::hypot(sites.x[j] - sites.x[k], sites.y[j] - sites.y[k], sites.z[j] - sites.z[k]), 2) /
                   2);
    CHECK(sums[k] == Approx(expected).epsilon(1e-11));
  }
}

TEST_CASE("spreading on a grid and gathering from it equal plain loops", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  constexpr std::size_t kStride = kTaps + 3;
  constexpr std::size_t kCorner = kStride + 1;
  std::mt19937 random(6);
  Taps down{};
  Taps across{};
  std::vector<double> grid((kTaps + 2) * kStride);
  for (const std::span<double> values : {std::span<double>(down), std::span<double>(across), std::span(grid)})
    std::generate(values.begin(), values.end(), [&] { return static_cast<double>(random() % 100); });
  std::vector<double> expected = grid;
  double sum = 0;
  for (std::size_t row = 0; row < kTaps; ++row) {
    for (std::size_t column = 0; column < kTaps; ++column) {
      double& node = expected[kCorner + row * kStride + column];
      sum += down[row] * across[column] * node;
      node += 3 * down[row] * across[column];
    }
  }
  CHECK(gather_taps(down, across, grid.data() + kCorner, kStride) == sum);
  spread_taps(3, down, across, grid.data() + kCorner, kStride);
  CHECK(grid == expected);
}

TEST_CASE("the self-check keeps an instruction set whose kernels are sound", "[kernels]") {
  const std::string name = GENERATE(from_range(instruction_sets()));
  const ForcedInstructionSet forced(name);
  CHECK(fall_back_from_faulty_kernels(kernel_probes()).empty());
  CHECK(instruction_set_in_use() == name);
}

TEST_CASE("the self-check gives up each instruction set in which a result is wrong", "[kernels]") {
  const auto sets = instruction_sets();
  const ForcedInstructionSet forced(sets[0]);
  const double factor = GENERATE(1.001, 0.0, std::nan(""));
  for (std::size_t faulty = 1; faulty < sets.size(); ++faulty) {
    for (const KernelProbe& probe : kernel_probes()) {
      // In the best `faulty` sets, the probe's largest result is spoilt. This also shows that it is not 0.
      const auto spoilt = [&] {
        auto results = probe.run();
        if (std::count(sets.begin(), sets.begin() + faulty, instruction_set_in_use()) > 0)
          *std::max_element(results.begin(), results.end()) *= factor;
        return results;
      };
      use_instruction_set(sets[0]);
      const auto faults = fall_back_from_faulty_kernels({kernel_probes()[0], {"spoilt", spoilt}});
      CAPTURE(probe.kernel);
      REQUIRE(faults.size() == faulty);
      CHECK(faults.back().instruction_set == sets[faulty - 1]);
      CHECK(faults.back().kernel == "spoilt");
      CHECK(instruction_set_in_use() == sets[faulty]);
    }
  }
}

}  // namespace
}  // namespace marklab::simd
