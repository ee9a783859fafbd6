#include "io/checks/network_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

/// Returns the median distance from the points to the network, after each point has been moved by `push`. The
/// directions of the moves are spread evenly, and need no random numbers.
double median_gap(const Graph& graph, const std::vector<Point>& points, double push) {
  constexpr std::size_t kPointsTried = 1000;  // A sample is enough for a median.
  constexpr double kGoldenAngle = 2.399963229728653;
  std::vector<double> gaps;
  for (std::size_t k = 0; k < points.size(); k += points.size() / kPointsTried + 1) {
    const double angle = kGoldenAngle * static_cast<double>(gaps.size());
    const Point place = points[k] + push * Point{std::cos(angle), std::sin(angle)};
    gaps.push_back(length(graph.place(graph.nearest(place)) - place));
  }
  return quantile(gaps, 0.5);
}

}  // namespace

ReadingDoubts doubts_about_segments(const std::vector<Point>& ends) {
  std::size_t count = 0;
  for (std::size_t k = 0; k + 1 < ends.size(); k += 2) count += ends[k] == ends[k + 1] ? 1 : 0;
  if (count == 0) return {};
  return {reading_doubt::ZeroLengthSegments{count}};
}

ReadingDoubts doubts_about_network_fit(const Network& network, const std::vector<Point>& points) {
  // A few points on stray lines are normal, so we allow one point in this many off the largest component.
  constexpr std::size_t kPointsPerStray = 10;
  // Fewer points say too little about their span or their distance from the lines.
  constexpr std::size_t kLeastPoints = 20;
  // The warning calls this share of the network's longer side "a tenth".
  constexpr double kLeastSpanShare = 0.1;
  // Points that follow the lines get much farther from them when they are pushed aside by several times their gap.
  // Unrelated points stay about as far. The push is limited to a part of the network's extent, lest all points leave
  // it.
  constexpr double kPushInGaps = 10;
  constexpr double kPushesAcross = 10;
  constexpr double kLeastGapGrowth = 1.4;

  const Graph& graph = network.graph();
  ReadingDoubts doubts;
  const auto components = graph.components();
  const std::size_t apart = std::count_if(points.begin(), points.end(),
                                          [&](Point point) { return components[graph.nearest(point).edge] > 0; });
  if (kPointsPerStray * apart > points.size()) {
    const std::size_t last_component = *std::max_element(components.begin(), components.end());
    doubts.emplace_back(
        reading_doubt::DisconnectedPoints{.count = apart, .points = points.size(), .components = last_component + 1});
  }
  if (points.size() < kLeastPoints) return doubts;
  const double gap = median_gap(graph, points, 0);
  if (Box::of(points).longer_side() < kLeastSpanShare * network.extent().longer_side()) {
    doubts.emplace_back(reading_doubt::UnspannedNetwork{});
  } else if (gap > graph.tolerance() &&
             median_gap(graph, points, std::min(kPushInGaps * gap, network.extent().longer_side() / kPushesAcross)) <
                 kLeastGapGrowth * gap) {
    doubts.emplace_back(reading_doubt::PointsOffTheLines{});
  }
  return doubts;
}

}  // namespace marklab
