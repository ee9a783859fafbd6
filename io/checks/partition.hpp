#pragma once

// Divides a pattern's points into parts by their values in one column, and asks whether the parts lie on top of each
// other. The checks for stacked patterns and for coordinates within quadrats both start from that.

#include <optional>
#include <utility>
#include <vector>

#include "core/geometry/point_tree.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Each column costs a pass over all rows, and columns that label images or quadrats usually come early.
inline constexpr std::size_t kColumnsSearchedForLabels = 100;

/// The points, divided into parts by their values in one column.
struct Partition {
  std::size_t column;
  std::vector<std::uint32_t> codes;  ///< Each point has the number of its part, counted from 0.
  std::vector<double> sizes;
  std::size_t runs = 0;  ///< The number of stretches of neighbouring rows that are in one part.

  /// Returns whether the rows of each part stand together in the table.
  [[nodiscard]] bool is_in_runs() const { return runs == sizes.size(); }

  /// Returns the probability that two points drawn at random are in the same part.
  [[nodiscard]] double chance() const {
    double pairs = 0;
    for (const double size : sizes) pairs += size * (size - 1);
    return pairs / (static_cast<double>(codes.size()) * static_cast<double>(codes.size() - 1));
  }
};

/// Returns nothing if the column has only one value in these rows, or more than `most_parts`.
std::optional<Partition> partition_by(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                                      std::size_t most_parts);

/// Returns up to about 1,000 of the points, each with its nearest neighbour, as input indices. The tree needs two
/// points.
std::vector<std::pair<std::uint32_t, std::uint32_t>> some_nearest_neighbours(const PointTree& tree);

/// Returns whether the parts cover the same ground, judged by how often a point's nearest neighbour is in another part.
bool overlap(const Partition& partition, const PointTree& tree);

}  // namespace marklab
