#pragma once

// A matrix in double precision, in which each row has a single stretch of entries that are not zero. The smoothing
// matrices are built in this form, and then converted to the single-precision form that the vector kernels take.

#include <span>
#include <vector>

#include "core/engine/simd/kernels.hpp"

namespace marklab {

class SparseRows {
 public:
  /// Appends a row, and returns its entries for the caller to fill in. The span is valid until the next row is added.
  std::span<double> add_row(std::size_t first_column, std::size_t count);

  /// Returns the product of the matrix and a column vector.
  [[nodiscard]] std::vector<double> times(std::span<const double> column) const;

  /// Returns the product of `sizes` and the matrix of the entries' absolute values.
  [[nodiscard]] std::vector<double> magnitudes(std::span<const double> sizes) const;

  /// Returns the `chosen` rows in single precision, each divided by its entry of `divisors`.
  ///
  /// `sizes` says about how large the input of each column will be. Entries at the ends of a row are dropped if they
  /// are too small to matter for such inputs. With `inputs_divided`, the inputs will already have been divided by their
  /// sizes, so the entries are multiplied by the sizes.
  [[nodiscard]] simd::BandMatrix to_band(std::span<const std::size_t> chosen, std::span<const double> divisors,
                                         std::span<const double> sizes, bool inputs_divided) const;

 private:
  struct Row {
    std::size_t first_column;
    std::size_t count;
    std::size_t offset;
  };

  /// Returns the row without as many entries at each end as together contribute at most `negligible`.
  [[nodiscard]] Row trimmed(Row row, std::span<const double> sizes, double negligible) const;

  std::vector<Row> rows_;
  std::vector<double> entries_;
};

}  // namespace marklab
