#pragma once

#include <span>
#include <vector>

#include "core/engine/simd/kernels.hpp"

namespace marklab {

/// A matrix in double precision, each of whose rows has one stretch of entries.
class SparseRows {
 public:
  /// Appends a row, and returns its entries to be filled in.
  std::span<double> add_row(std::size_t first_column, std::size_t count);

  [[nodiscard]] std::vector<double> times(std::span<const double> column) const;

  /// Each row's sum of |entry| * size.
  [[nodiscard]] std::vector<double> magnitudes(std::span<const double> sizes) const;

  /// The chosen rows in single precision, each divided by its divisor. The inputs will be about as large as
  /// `sizes`, which shows which entries at a row's ends are too small to matter; if `inputs_divided`, they have
  /// been divided by those sizes.
  [[nodiscard]] simd::BandMatrix to_band(std::span<const std::size_t> chosen, std::span<const double> divisors,
                                         std::span<const double> sizes, bool inputs_divided) const;

 private:
  struct Row {
    std::size_t first_column;
    std::size_t count;
    std::size_t offset;
  };

  [[nodiscard]] Row trimmed(Row row, std::span<const double> sizes, double negligible) const;

  std::vector<Row> rows_;
  std::vector<double> entries_;
};

}  // namespace marklab
