#include "present/stretches.hpp"

namespace marklab {

std::optional<DistanceRange> CurveDistances::of_pairs(const Departure& run) const {
  // Each distance of the curve stands for the pairs that are nearer to it than to the next.
  const double reach = r.size() > 1 ? (r[1] - r[0]) / 2 : 0;
  DistanceRange range{r[run.first], r[run.last]};
  for (const DistanceGap& gap : gaps) {
    if (r[run.first] - reach > gap.from && r[run.last] + reach < gap.to) return std::nullopt;
    const auto is_in_gap = [&](double distance) { return distance > gap.from && distance < gap.to; };
    if (is_in_gap(r[run.first])) range.from = r[run.first] - reach > gap.from ? gap.to : gap.from;
    if (is_in_gap(r[run.last])) range.to = r[run.last] + reach < gap.to ? gap.from : gap.to;
  }
  return range;
}

CurveDistances distances_of(const Result& result, const MarkTest& test) {
  return {result.r, is_cumulative(test.function) ? std::span<const DistanceGap>() : result.gaps};
}

}  // namespace marklab
