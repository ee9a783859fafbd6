#pragma once

// A test function is a statistic made ready for one mark: the function t of two marks that is averaged over the pairs,
// divided by its normaliser. The pair loop works in single precision and knows only a few forms of term. So the marks
// are first encoded, often by standardising them, and an offset and a factor turn the mean term back into the curve.

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "core/engine/simd/kernels.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// A number for each point, in a form that keeps its digits in single precision.
using Codes = std::shared_ptr<const std::vector<float>>;

/// Calls `use` with a function of two codes that gives the term, as the pair loop defines it but in double precision.
/// Each form's function has its own type, so a loop inside `use` does not test the form again.
template <class Use>
auto with_form(const simd::Term& term, const Use& use) {
  const double beta = term.beta;
  switch (term.form) {
    case simd::Form::kProduct: return use([=](double a, double b) { return a * b + beta * (a + b); });
    case simd::Form::kBareProduct: return use([=](double a, double b) { return a * b + beta; });
    case simd::Form::kSquaredGap: return use([](double a, double b) { return (a - b) * (a - b); });
    case simd::Form::kLinear: return use([=](double a, double b) { return a + beta * b; });
    case simd::Form::kRatio: return use([](double a, double b) { return -std::expm1(-std::abs(a - b)); });
    case simd::Form::kEqual: return use([](double a, double b) { return a == b ? 1.0 : 0.0; });
    default:
      return use([=, lookup = term.lookup](double a, double b) -> double {
        return lookup[static_cast<std::size_t>(a * beta + b)];
      });
  }
}

/// A term that the shared pair loop averages.
struct PairTerm {
  Codes codes;
  simd::Term term;
  Codes lookup;  ///< This owns the table that `term.lookup` points to.
  Codes second;  ///< If this is set, a pair's second point takes its code from here, and not from `codes`.

  /// Returns the term of one ordered pair of points, as the pair loop defines it but in double precision.
  [[nodiscard]] double between(std::size_t from, std::size_t to) const;
};

/// The curve at each distance is offset + factor * the mean of the terms over the pairs at that distance.
struct TestFunction {
  PairTerm main;
  double offset = 0;
  double factor = 1;
  /// If terms of both signs can cancel, this is their typical size, against which rounding errors are judged.
  double typical_size = 0;
  bool ordered = false;  ///< Whether a term may change if the two points of a pair change places.

  /// If this term is set, the square of its mean at each distance, times `distance_mean_weight`, is subtracted from
  /// the main term's mean. That centres a statistic on the mean mark of the pairs at that distance.
  std::optional<PairTerm> distance_mean;
  float distance_mean_weight = 1;
  std::vector<PairTerm> more;  ///< These terms are added to the main term.

  /// Whether a local test may divide t by its mean from the point to all others. That needs a t which is never
  /// negative, or the mean could turn the curve over. It also needs one mark, or the first would cancel in a product.
  bool suits_own_normaliser = false;
};

/// Terms are centred on their mean if their mean absolute deviation is below this share of it. Centring keeps the
/// digits of values that are all near their mean, and would cost those of values near 0.
inline constexpr double kMostSpreadToCentre = 0.1;

/// Applies `code` to each value, and rounds the result to single precision.
template <class Encode>
Codes encode(const std::vector<double>& values, const Encode& code) {
  auto codes = std::make_shared<std::vector<float>>(values.size());
  std::transform(values.begin(), values.end(), codes->begin(), [&](double v) { return static_cast<float>(code(v)); });
  return codes;
}

/// One mark's values, with what its statistics share.
class MarkValues {
 public:
  struct Moments {
    double mean;
    double variance;
    double mean_in_sds;
    Codes standardised;
    double typical_size;  ///< The upper quartile of the absolute standardised values.
  };

  explicit MarkValues(Marks marks) : marks_(std::move(marks)) {}

  [[nodiscard]] const Marks& marks() const { return marks_; }

  /// Computes the moments at the first call, and keeps them. The mark must not be constant.
  const Moments& moments();

 private:
  Marks marks_;
  std::optional<Moments> moments_;
};

}  // namespace marklab
