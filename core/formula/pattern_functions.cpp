#include "core/formula/pattern_functions.hpp"

#include <algorithm>

#include "core/space/neighbours.hpp"

namespace marklab {
namespace {

using Column = PatternFunction::Values;
using Columns = std::vector<Column>;
using Places = std::vector<Point>;

/// Ranks count from 1, and tied values share their average rank. One NaN makes all ranks NaN.
Column ranks(const Columns& arguments, const Space&, const Places&) {
  Column sorted = arguments[0];
  if (std::any_of(sorted.begin(), sorted.end(), [](double value) { return std::isnan(value); }))
    return Column(sorted.size(), kNaN);
  std::sort(sorted.begin(), sorted.end());
  Column found;
  for (const double value : arguments[0]) {
    const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), value);
    found.push_back(static_cast<double>((first - sorted.begin()) + (end - sorted.begin()) + 1) / 2);
  }
  return found;
}

struct Neighbourhoods {
  Column counts;
  Column sums;
};

/// Counts the other points within each point's own reach, and sums their values. All results are NaN if any reach is
/// negative or not finite.
Neighbourhoods gather_neighbours(const Column& values, const Column& reaches, const Space& space,
                                 const Places& points) {
  if (!std::all_of(reaches.begin(), reaches.end(), [](double reach) { return reach >= 0 && reach < kInfinity; }))
    return {Column(points.size(), kNaN), Column(points.size(), kNaN)};
  Neighbourhoods found{Column(points.size()), Column(points.size())};
  const double longest_reach = *std::max_element(reaches.begin(), reaches.end());
  for_each_close_pair(space, points, longest_reach, [&](const ClosePair& pair) {
    for (const auto& [self, other] : {std::pair{pair.first, pair.second}, {pair.second, pair.first}}) {
      if (pair.distance > reaches[self] * (1 + kDistanceSlack)) continue;
      ++found.counts[self];
      found.sums[self] += values[other];
    }
  });
  return found;
}

/// The mean is 0 at a point that has no neighbours.
Column neighbour_means(const Columns& arguments, const Space& space, const Places& points) {
  auto [counts, sums] = gather_neighbours(arguments[0], arguments[1], space, points);
  for (std::size_t k = 0; k < sums.size(); ++k) sums[k] /= std::max(counts[k], 1.0);
  return sums;
}

}  // namespace

const std::vector<PatternFunction>& pattern_functions() {
  static const std::vector<PatternFunction> functions{
      {"mean", 1,
       [](const Columns& of, const Space&, const Places& points) { return Column(points.size(), mean(of[0])); }},
      {"sd", 1,
       [](const Columns& of, const Space&, const Places& points) {
         return Column(points.size(), std::sqrt(variance(of[0])));
       }},
      {"rank", 1, ranks},
      {"neighbours", 1,
       [](const Columns& of, const Space& space, const Places& points) {
         return gather_neighbours(of[0], of[0], space, points).counts;
       }},
      {"neighbour_sum", 2,
       [](const Columns& of, const Space& space, const Places& points) {
         return gather_neighbours(of[0], of[1], space, points).sums;
       }},
      {"neighbour_mean", 2, neighbour_means}};
  return functions;
}

}  // namespace marklab
