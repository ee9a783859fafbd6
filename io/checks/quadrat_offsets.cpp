#include "io/checks/quadrat_offsets.hpp"

#include "io/checks/label_names.hpp"
#include "io/checks/partition.hpp"

namespace marklab {
namespace {

/// Returns the variance of a coordinate within the parts, as a share of its whole variance.
double share_within(const Partition& partition, const std::vector<Point>& points, std::size_t axis) {
  std::vector<double> values(points.size());
  std::vector<double> means(partition.sizes.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    values[k] = points[k][axis];
    means[partition.codes[k]] += values[k] / partition.sizes[partition.codes[k]];
  }
  double squares = 0;
  for (std::size_t k = 0; k < points.size(); ++k) squares += square(values[k] - means[partition.codes[k]]);
  return squares / static_cast<double>(points.size() - means.size()) / variance(values);
}

}  // namespace

ReadingDoubts doubts_about_quadrat_offsets(const Table& table, const std::vector<std::size_t>& rows,
                                           const std::vector<Point>& points, const std::set<std::size_t>& taken) {
  // The share needs this many points beyond the first of each quadrat.
  constexpr std::size_t kLeastFreedom = 10;
  // The share is about 1 for offsets. Along an axis on which two quadrats lie side by side, it is a quarter.
  constexpr double kLeastShare = 0.5;
  if (rows.size() <= kLeastFreedom) return {};
  for (std::size_t column = 0; column < std::min(kColumnsSearchedForLabels, table.own_columns().size()); ++column) {
    if (taken.contains(column) || !names_a_quadrat(table.columns()[column])) continue;
    const auto partition = partition_by(table, column, rows, rows.size() - kLeastFreedom);
    // Plots that lie apart may number their quadrats alike, but their quadrats do not overlap.
    if (partition && share_within(*partition, points, 0) > kLeastShare &&
        share_within(*partition, points, 1) > kLeastShare && overlap(*partition, PointTree(points)))
      return {reading_doubt::OffsetsWithinQuadrats{table.columns()[column]}};
  }
  return {};
}

}  // namespace marklab
