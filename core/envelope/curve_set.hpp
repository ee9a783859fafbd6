#pragma once

// The curves that an envelope test compares: the observed curve and the curves of the null model. They are stored by
// distance and not by curve, because the tests rank all curves at one distance at a time. A set also says how close two
// values must be to count as tied, so that rounding alone cannot cause a rejection.

#include <algorithm>
#include <cmath>
#include <span>

#include "core/base/memory.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

/// The relative margin for ties between curves that were summed in single precision. It is 16 units in the last place
/// of a float.
inline constexpr double kTieMargin = 0x1p-19;

/// The rule for ties: values that differ by no more than rounding can explain count as equal.
struct Ties {
  double relative = 0;
  /// The size of the terms that were summed to give a value. A value near zero may come from terms that cancel, and its
  /// rounding error is then relative to this size.
  double typical_size = 0;

  /// Returns how far another value may be from `value` and still tie with it.
  template <class T>
  [[nodiscard]] T margin(T value) const {
    return static_cast<T>(relative) * std::max(std::abs(value), static_cast<T>(typical_size));
  }
};

/// A matrix with a row for each distance and a column for each curve. The observed curve is column 0.
template <class T>
class CurveSet {
 public:
  /// Allocates the values, and leaves them uninitialised.
  CurveSet(std::size_t rows, std::size_t curves, Ties ties = {})
      : rows_(rows),
        curves_(curves),
        stride_(stride_for(curves)),
        ties_(ties),
        values_(rows * stride_),
        first_(values_.data()) {}

  /// Returns a view of the rows from `first` on. The view shares this set's values, and must not outlive it.
  [[nodiscard]] CurveSet from_row(std::size_t first) const { return CurveSet(*this, first); }

  /// Returns the distance in memory from one row to the next. The row kernels need whole blocks of lanes. The further
  /// half block makes a row of floats an odd number of cache lines, so that a column is spread over the cache's sets.
  static std::size_t stride_for(std::size_t curves) {
    return (curves + simd::kLanes - 1) / simd::kLanes * simd::kLanes + simd::kLanes / 2;
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t curves() const { return curves_; }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] const Ties& ties() const { return ties_; }
  [[nodiscard]] std::span<T> row(std::size_t index) { return {first_ + index * stride_, curves_}; }
  [[nodiscard]] std::span<const T> row(std::size_t index) const { return {first_ + index * stride_, curves_}; }

 private:
  CurveSet(const CurveSet& whole, std::size_t first)
      : rows_(whole.rows_ - first),
        curves_(whole.curves_),
        stride_(whole.stride_),
        ties_(whole.ties_),
        first_(whole.first_ + first * stride_) {}

  std::size_t rows_;
  std::size_t curves_;
  std::size_t stride_;
  Ties ties_;
  Buffer<T> values_;  ///< This is empty in a view.
  T* first_;
};

}  // namespace marklab
