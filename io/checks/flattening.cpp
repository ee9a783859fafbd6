#include "io/checks/flattening.hpp"

#include "core/base/error.hpp"
#include "io/checks/partition.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Returns whether the nearest neighbours in the plane are typically farther apart in depth than in the plane.
bool neighbours_differ_in_depth(const std::vector<Point>& points) {
  constexpr std::size_t kLeastPoints = 20;
  // No hillside is this steep. Uniform points reach it in a slab whose depth is 2.5 times their spacing.
  constexpr double kLeastSlope = 1.5;
  if (points.size() < kLeastPoints) return false;
  std::vector<Point> flat = points;
  for (Point& point : flat) point.z = 0;
  std::vector<double> across;
  std::vector<double> down;
  for (const auto& [first, second] : some_nearest_neighbours(PointTree(flat))) {
    across.push_back(length(flat[first] - flat[second]));
    down.push_back(std::abs(points[first].z - points[second].z));
  }
  return quantile(down, 0.5) > kLeastSlope * quantile(across, 0.5);
}

}  // namespace

bool has_depth(const Box& extent) {
  constexpr double kLeastShare = 0.1;  // An even slope of this size makes a line half a percent longer.
  return extent.depth() > kLeastShare * extent.longer_side();
}

std::optional<std::size_t> column_of_depths(const Table& table, const Coordinates& coordinates) {
  const auto x = coordinates.x.column();
  const auto y = coordinates.y.column();
  if (!x || !y || std::max(*x, *y) >= table.own_columns().size()) return std::nullopt;
  if (const auto& known = table.recognised(); known && known->x == *x && known->z) return known->z;
  return third_coordinate(table.own_columns(), {*x, *y});
}

ReadingDoubts doubts_about_flattening(const Table& table, const Coordinates& coordinates,
                                      const std::vector<std::size_t>& rows, const std::vector<Point>& points,
                                      const std::set<std::size_t>& taken) {
  const auto column = column_of_depths(table, coordinates);
  if (!column || taken.contains(*column) || (table.given() != nullptr && table.given()->has_doubtful_z)) return {};
  std::vector<Point> solid;
  try {
    const auto depths = table.numbers(*column, rows);
    for (std::size_t k = 0; k < points.size(); ++k) {
      if (!std::isnan(depths[k])) solid.push_back({points[k].x, points[k].y, depths[k]});
    }
  } catch (const InputError&) {
    return {};  // A column that is not used need not be readable.
  }
  // Along a tracing, neighbours are at one depth however deep the whole is.
  const auto& known = table.recognised();
  const bool is_deep_export = known && known->z == column && has_depth(Box::of(solid));
  if (!is_deep_export && !neighbours_differ_in_depth(solid)) return {};
  return {reading_doubt::FlattenedVolume{table.columns()[*column]}};
}

}  // namespace marklab
