// The tiny inputs on which self_check.hpp compares the kernels. Every command pays for them as it starts, so each is
// only large enough to fill the widest vector and to reach each branch of its kernel.

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/engine/simd/field_kernels.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/engine/simd/scan_kernels.hpp"
#include "core/engine/simd/self_check.hpp"

namespace marklab::simd {
namespace {

using Results = std::vector<double>;

constexpr std::size_t kRows = 12;
struct alignas(64) LaneTable : std::array<float, kRows * kLanes> {};

/// Returns a copy of the container that holds whole numbers below `limit`, in no regular order.
template <class Values>
Values filled(const Values& shape, std::uint32_t limit) {
  Values values = shape;
  std::uint32_t state = limit;
  for (auto& value : values) {
    state = state * 1664525 + 1013904223;  // This is a linear congruential generator, whose high bits are the better.
    value = (state >> 16U) % limit;
  }
  return values;
}

template <class Values>
void append(Results& results, const Values& values) {
  results.insert(results.end(), values.begin(), values.end());
}

/// Five pairs in two runs. The runs lie in neighbouring rows, so the pair loop both slides its sums and stores them.
struct TinyTile {
  std::array<Run, 2> runs{{{.end = 2, .row = 0}, {.end = 5, .row = 1}}};
  std::array<RowPair, 5 + kLookAhead> pairs{
      {{0, kLanes}, {kLanes, 2 * kLanes}, {2 * kLanes, 3 * kLanes}, {3 * kLanes, 0}, {kLanes, 3 * kLanes}}};
  std::array<float, 6 * kMostChannels> weights = filled(decltype(weights)(), 7);
  std::vector<std::size_t> channel_rows;

  explicit TinyTile(std::size_t channels) {
    const std::size_t weightings = channels == 2 || channels > 4 ? 2 : 1;
    for (std::size_t k = 0; k < channels; ++k) channel_rows.push_back(k / weightings + k % weightings * kRows / 2);
  }
  [[nodiscard]] TileView view() const {
    return {.runs = runs, .pairs = pairs.data(), .weights = weights.data(), .channel_rows = channel_rows};
  }
};

/// The pair loop is compiled apart for each form and each number of channels, so all of them run. To keep the results
/// few, the forms add to the same sums. The inexact form has sums of its own, in which a small error is not lost.
Results probe_pairs() {
  const LaneTable table = filled(LaneTable(), 4);
  LaneTable exact{};
  LaneTable inexact{};
  for (const std::size_t channels : {1, 2, 3, 4, 6, 8}) {
    const TinyTile tile(channels);
    for (int index = 0; index < kFormCount; ++index) {
      const Term term{.form = static_cast<Form>(index), .beta = 4, .lookup = table.data()};
      sum_pairs(tile.view(), term, table.data(), (term.form == Form::kRatio ? inexact : exact).data());
    }
  }
  Results results(exact.begin(), exact.end());
  append(results, inexact);
  return results;
}

Results probe_sparse_pairs() {
  constexpr std::size_t kStride = kMostChannels + 1;
  // Every point has a value in the first and the last lane of each word, and in one lane of its own.
  std::array<SparsePoint, 4> points{};
  for (std::uint32_t k = 0; k < points.size() * kSparseWords; ++k) {
    points[k / kSparseWords].lanes[k % kSparseWords] = 1U | std::uint64_t{2} << k | std::uint64_t{1} << 63U;
    points[k / kSparseWords].starts[k % kSparseWords] = 3 * k;
  }
  const auto values = filled(std::vector<float>(3 * points.size() * kSparseWords), 9);
  std::vector<float> sums(kSparseLanes * kStride);
  sum_sparse_pairs(TinyTile(6).view(), points.data(), values.data(), sums.data(), 1, kStride);
  return {sums.begin(), sums.end()};
}

Results probe_table_products() {
  const LaneTable table = filled(LaneTable(), 5);
  const BandMatrix matrix{
      .rows = 6,
      .strips = {{.first_column = 0, .columns = 3, .offset = 0}, {.first_column = 2, .columns = 4, .offset = 12}},
      .entries = filled(std::vector<float>(7 * kBandRows), 6)};
  LaneTable products{};
  multiply(matrix, {.first = table.data()}, products.data(), kLanes);
  const std::array<RowWeight, 3> rows{{{.row = 0, .weight = 1}, {.row = 7, .weight = 2}, {.row = 3, .weight = 5}}};
  sum_rows(rows, table.data(), products.data() + matrix.rows * kLanes);
  return {products.begin(), products.end()};
}

Results probe_row_scans() {
  // The row is longer than the 128 values that count_outside takes at once, and ends inside a vector.
  constexpr std::size_t kCount = 4 * kLanes + 19;
  const auto values = filled(std::array<float, 5 * kLanes>(), 100);
  const std::span row(values.data(), kCount);
  auto excluded = values;
  for (float& value : excluded) value = value < 10 || value > 80 ? std::numeric_limits<float>::infinity() : 0;
  const RowRange range = row_range(row, excluded.data());
  const Outside outside = count_outside(row, 20, 70, {.below = kCount, .above = kCount});
  Results results{range.least, range.most, row_sum(row), tail_threshold(row, 30)};
  append(results, std::array{outside.below, outside.above});
  std::array<std::uint32_t, values.size()> above{};
  std::array<std::uint32_t, values.size()> reached{};
  // count_beyond has one method for few queries and another for many.
  for (const std::size_t queries : {3, 40}) {
    count_beyond(row.data(), kCount, row.first(queries), row.data(), above.data(), reached.data());
    append(results, std::span(above).first(queries));
    append(results, std::span(reached).first(queries));
  }
  append(results, std::span(above).first(select_tail(row.data(), kCount, 1, 90, above.data())));
  append(results, std::span(above).first(select_tail(row.data(), kCount, -1, -10, above.data())));
  return results;
}

Results probe_gaussians() {
  constexpr std::size_t kSites = 11;
  const Sites sites{.x = filled(Results(kSites), 2), .y = filled(Results(kSites), 3), .z = filled(Results(kSites), 4)};
  // Each site's index serves both as its weight and as the source that it leaves out.
  Results indices(kSites);
  std::iota(indices.begin(), indices.end(), 0);
  return sum_gaussians(sites, sites, indices, indices);
}

Results probe_taps() {
  const Taps down = filled(Taps(), 5);
  const Taps across = filled(Taps(), 6);
  Results grid = filled(Results(kTaps * kTaps), 7);
  spread_taps(2, down, across, grid.data(), kTaps);
  grid.push_back(gather_taps(across, down, grid.data(), kTaps));
  return grid;
}

Results probe_scans() {
  constexpr std::size_t kSites = 2 * kScanPadding;
  const std::array sites{filled(Results(2 * kSites), 3), filled(Results(2 * kSites), 4),
                         filled(Results(2 * kSites), 5)};
  const std::array<SiteRange, 2> ranges{{{.begin = 1, .end = 12}, {.begin = 13, .end = kSites}}};
  Results results;
  for (const bool has_depth : {false, true}) {
    std::array<std::array<double, 2 * kSites>, 7> lists{};
    auto& [dx, dy, dz, indices, distances, weights, fractions] = lists;
    double* depths = has_depth ? dz.data() : nullptr;
    const std::size_t count = find_near({sites[0].data(), sites[1].data(), has_depth ? sites[2].data() : nullptr},
                                        ranges, {1, 1, 2}, 4, {dx.data(), dy.data(), depths}, indices.data());
    measure_steps(count, {dx.data(), dy.data(), depths}, {{0.25, 0.125, 0.25}, 0.01}, distances.data(), weights.data());
    std::array<std::int32_t, 2 * kSites> bins{};
    locate_distances(count, distances.data(), {.per_unit = 1.3, .shift = 0}, bins.data(), fractions.data());
    const std::array<const double*, 2> channels{weights.data(), indices.data()};
    Results sums(3 * (channels.size() + 1) * kMomentsPerBin);
    add_moments(count, bins.data(), fractions.data(), channels, sums.data());
    append(results, sums);
  }
  return results;
}

Results probe_neighbours() {
  const Results places = filled(Results(2 * kScanPadding), 9);
  Results results(2 * places.size(), 30);
  lower_to_point({places, places.data(), results.data()}, {0, 2 * kScanPadding}, {0, 2}, 3, 4, 1);
  std::array<std::int32_t, 2 * kScanPadding> bins{};
  locate_roots(bins.size(), results.data(), {.per_unit = 1, .shift = 0.5}, places.data(), bins.data());
  append(results, bins);

  const LaneTable table = filled(LaneTable(), 4);
  const std::array<NeighbourFactor, 2> neighbours{{{.point = 1, .bin = 0}, {.point = 0, .bin = 1}}};
  LaneTable terms{};
  for (int form = 0; form < kFormCount; ++form) {
    const Term term{.form = static_cast<Form>(form), .beta = 4, .lookup = table.data()};
    neighbour_terms({.term = term, .offset = 1, .factor = 0.0625}, table.data(), 2, neighbours, terms.data());
    append(results, std::span(terms).first(neighbours.size() * kLanes));
  }
  const std::array ratios{0.125, 0.25};
  Results products_and_losses(3 * kLanes, 1);
  multiply_neighbours(neighbours, terms.data(), ratios.data(), products_and_losses.data(),
                      products_and_losses.data() + kLanes);
  append(results, products_and_losses);
  return results;
}

Results probe_fields() {
  // These are the squared distances of points that lie one apart on a line.
  constexpr std::size_t kPanels = 2;
  Results matrix;
  for (std::size_t first = 0; first < kPanels * kPanelRows; first += kPanelRows) {
    for (std::size_t k = 0; k < (first + kPanelRows) * kPanelRows; ++k) {
      const std::size_t column = k / kPanelRows;
      const double distance = static_cast<double>(first + k % kPanelRows) - static_cast<double>(column);
      matrix.push_back(distance * distance);
    }
  }
  decay_with_root(matrix);
  const bool has_factor = factorise_panels(kPanels, matrix.data());
  matrix.push_back(has_factor ? 1 : 0);
  return matrix;
}

}  // namespace

std::vector<KernelProbe> kernel_probes() {
  return {{"sums over pairs", probe_pairs},       {"sums over sparse pairs", probe_sparse_pairs},
          {"smoothing", probe_table_products},    {"ranking", probe_row_scans},
          {"sums of Gaussians", probe_gaussians}, {"the intensity's grid", probe_taps},
          {"the scan for pairs", probe_scans},    {"products over neighbours", probe_neighbours},
          {"fields at points", probe_fields}};
}

}  // namespace marklab::simd
