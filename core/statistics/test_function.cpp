#include "core/statistics/test_function.hpp"

#include <cmath>

namespace marklab {

double PairTerm::between(std::size_t from, std::size_t to) const {
  return with_form(term, [&](const auto& of) { return of((*codes)[from], (*(second ? second : codes))[to]); });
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
