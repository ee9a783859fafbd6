#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "core/base/memory.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

inline constexpr double kTieMargin = 0x1p-19;  ///< Sixteen units in the last place of a float.

/// Values that differ by no more than rounding can explain count as tied.
struct Ties {
  double relative = 0;
  double typical_size = 0;  ///< Of the terms behind a value, which may be near zero only because they cancel.

  template <class T>
  [[nodiscard]] T margin(T value) const {
    return static_cast<T>(relative) * std::max(std::abs(value), static_cast<T>(typical_size));
  }
};

/// Curves side by side: a row for each distance, with the observed curve in column 0.
template <class T>
class CurveSet {
 public:
  CurveSet(std::size_t rows, std::size_t curves, Ties ties = {})
      : rows_(rows),
        curves_(curves),
        stride_(stride_for(curves)),
        ties_(ties),
        values_(rows * stride_),
        first_(values_.data()) {}

  /// The rows from `first` on, whose values are still this set's.
  [[nodiscard]] CurveSet from_row(std::size_t first) const { return CurveSet(*this, first); }

  /// Whole blocks of lanes, and an odd number of cache lines, lest a column fall into a single cache set.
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
  Buffer<T> values_;
  T* first_;
};

}  // namespace marklab
