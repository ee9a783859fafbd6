#include "core/marks/test_function.hpp"

namespace marklab {

const MarkValues::Moments& MarkValues::moments() {
  if (moments_) return *moments_;
  const double centre = mean(marks_.values);
  const double spread = variance(marks_.values);
  const double sd = std::sqrt(spread);
  const Codes codes = encode(marks_.values, [&](double v) { return (v - centre) / sd; });
  std::vector<double> sizes(codes->size());
  std::transform(codes->begin(), codes->end(), sizes.begin(), [](float z) { return std::abs(z); });
  return moments_.emplace(Moments{centre, spread, centre / sd, codes, quantile(std::move(sizes), 0.75)});
}

}  // namespace marklab
