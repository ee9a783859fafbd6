#include "io/checks/network_fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

double median_gap(const Graph& graph, const std::vector<Point>& points, double push) {
  std::vector<double> gaps;
  for (std::size_t k = 0; k < points.size(); k += points.size() / 1000 + 1) {
    const double angle = 2.399963229728653 * static_cast<double>(gaps.size());  // The golden one.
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
  const Graph& graph = network.graph();
  ReadingDoubts doubts;
  const auto components = graph.components();
  const std::size_t apart = std::count_if(points.begin(), points.end(),
                                          [&](Point point) { return components[graph.nearest(point).edge] > 0; });
  if (10 * apart > points.size()) {
    const std::size_t last_component = *std::max_element(components.begin(), components.end());
    doubts.emplace_back(
        reading_doubt::DisconnectedPoints{.count = apart, .points = points.size(), .components = last_component + 1});
  }
  if (points.size() < 20) return doubts;
  const double gap = median_gap(graph, points, 0);
  if (Box::of(points).longer_side() < 0.1 * network.extent().longer_side()) {
    doubts.emplace_back(reading_doubt::UnspannedNetwork{});
  } else if (gap > graph.tolerance() &&
             median_gap(graph, points, std::min(10 * gap, network.extent().longer_side() / 10)) < 1.4 * gap) {
    doubts.emplace_back(reading_doubt::PointsOffTheLines{});
  }
  return doubts;
}

}  // namespace marklab
