#include "core/engine/pairs/sparse_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

namespace marklab {
namespace {

// Each end of a row may lose this share of the row's divisor, which is about the rounding error of a float.
constexpr double kNegligibleRowShare = 1e-7;

// A column whose input is always 0 may have a huge entry. The entry must stay finite as a float, because infinity
// times 0 is not a number.
constexpr double kLargestBandEntry = 1e37;

}  // namespace

std::span<double> SparseRows::add_row(std::size_t first_column, std::size_t count) {
  rows_.push_back({first_column, count, entries_.size()});
  entries_.resize(entries_.size() + count);
  return std::span(entries_).last(count);
}

std::vector<double> SparseRows::times(std::span<const double> column) const {
  std::vector<double> result;
  result.reserve(rows_.size());
  for (const Row& row : rows_) {
    const double* entries = entries_.data() + row.offset;
    result.push_back(std::transform_reduce(entries, entries + row.count, column.data() + row.first_column, 0.0));
  }
  return result;
}

std::vector<double> SparseRows::magnitudes(std::span<const double> sizes) const {
  std::vector<double> result;
  result.reserve(rows_.size());
  for (const Row& row : rows_) {
    const double* entries = entries_.data() + row.offset;
    result.push_back(std::transform_reduce(entries, entries + row.count, sizes.data() + row.first_column, 0.0,
                                           std::plus(), [](double a, double b) { return std::abs(a) * b; }));
  }
  return result;
}

SparseRows::Row SparseRows::trimmed(Row row, std::span<const double> sizes, double negligible) const {
  const auto part = [&](std::size_t k) { return std::abs(entries_[row.offset + k]) * sizes[row.first_column + k]; };
  for (double lost = 0; row.count > 0 && (lost += part(row.count - 1)) <= negligible;) --row.count;
  for (double lost = 0; row.count > 0 && (lost += part(0)) <= negligible;) {
    row = {row.first_column + 1, row.count - 1, row.offset + 1};
  }
  return row;
}

simd::BandMatrix SparseRows::to_band(std::span<const std::size_t> chosen, std::span<const double> divisors,
                                     std::span<const double> sizes, bool inputs_divided) const {
  simd::BandMatrix band{.rows = chosen.size()};
  for (std::size_t start = 0; start < chosen.size(); start += simd::kBandRows) {
    const std::size_t height = std::min(simd::kBandRows, chosen.size() - start);
    std::array<Row, simd::kBandRows> rows{};
    std::size_t first = sizes.size();
    std::size_t end = 0;
    for (std::size_t k = 0; k < height; ++k) {
      rows[k] = trimmed(rows_[chosen[start + k]], sizes, kNegligibleRowShare * divisors[chosen[start + k]]);
      if (rows[k].count == 0) continue;
      first = std::min(first, rows[k].first_column);
      end = std::max(end, rows[k].first_column + rows[k].count);
    }
    first = std::min(first, end);
    const std::size_t offset = band.entries.size();
    band.strips.push_back({.first_column = first, .columns = end - first, .offset = offset});
    band.entries.resize(offset + (end - first) * simd::kBandRows);
    for (std::size_t k = 0; k < height; ++k) {
      const double scale = rows[k].count > 0 ? 1 / divisors[chosen[start + k]] : 0;
      for (std::size_t j = 0; j < rows[k].count; ++j) {
        const std::size_t column = rows[k].first_column + j;
        const double entry = entries_[rows[k].offset + j] * scale * (inputs_divided ? sizes[column] : 1);
        band.entries[offset + (column - first) * simd::kBandRows + k] =
            static_cast<float>(std::clamp(entry, -kLargestBandEntry, kLargestBandEntry));
      }
    }
  }
  return band;
}

}  // namespace marklab
