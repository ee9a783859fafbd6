#include "core/statistics/test_function.hpp"

#include <cmath>

namespace marklab {

double PairTerm::between(std::size_t from, std::size_t to) const {
  const double a = (*codes)[from];
  const double b = (*(second ? second : codes))[to];
  switch (term.form) {
    case simd::Form::kProduct: return a * b + term.beta * (a + b);
    case simd::Form::kBareProduct: return a * b + term.beta;
    case simd::Form::kSquaredGap: return square(a - b);
    case simd::Form::kLinear: return a + term.beta * b;
    case simd::Form::kRatio: return -std::expm1(-std::abs(a - b));
    case simd::Form::kEqual: return a == b ? 1 : 0;
    default: return term.lookup[static_cast<std::size_t>(a * term.beta + b)];
  }
}

const MarkValues::Moments& MarkValues::moments() {
  if (moments_) return *moments_;
  // A high quantile stands for most values, and unlike the largest value it is not decided by an outlier.
  constexpr double kTypicalQuantile = 0.75;
  const double centre = mean(marks_.values);
  const double spread = variance(marks_.values);
  const double sd = std::sqrt(spread);
  const Codes codes = encode(marks_.values, [&](double v) { return (v - centre) / sd; });
  std::vector<double> sizes(codes->size());
  std::transform(codes->begin(), codes->end(), sizes.begin(), [](float z) { return std::abs(z); });
  return moments_.emplace(Moments{centre, spread, centre / sd, codes, quantile(std::move(sizes), kTypicalQuantile)});
}

}  // namespace marklab
