#include "io/checks/partition.hpp"

#include <unordered_map>

namespace marklab {

std::optional<Partition> partition_by(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                                      std::size_t most_parts) {
  Partition partition{column};
  std::unordered_map<std::string_view, std::uint32_t> codes;
  for (const std::size_t row : rows) {
    const auto [entry, is_new] = codes.try_emplace(table.cell(row, column), codes.size());
    if (codes.size() > most_parts) return std::nullopt;
    if (is_new) partition.sizes.push_back(0);
    partition.runs += is_new || entry->second != partition.codes.back() ? 1 : 0;
    partition.codes.push_back(entry->second);
    ++partition.sizes[entry->second];
  }
  return codes.size() > 1 ? std::optional(std::move(partition)) : std::nullopt;
}

std::vector<std::pair<std::uint32_t, std::uint32_t>> some_nearest_neighbours(const PointTree& tree) {
  constexpr std::size_t kPointsTried = 1000;  // A sample is enough to estimate a share or a median.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (std::uint32_t self = 0; self < tree.size(); self += tree.size() / kPointsTried + 1) {
    std::pair<double, std::uint32_t> nearest{kInfinity, self};
    tree.search(tree.points()[self], [&](std::uint32_t k) {
      if (k != self) nearest = std::min(nearest, {squared_length(tree.points()[k] - tree.points()[self]), k});
      return nearest.first;
    });
    pairs.emplace_back(tree.order()[self], tree.order()[nearest.second]);
  }
  return pairs;
}

bool overlap(const Partition& partition, const PointTree& tree) {
  // Parts that lie on top of each other mix about as much as shuffled labels would, and parts that lie side by side
  // hardly mix. The threshold is midway.
  constexpr double kLeastMixing = 0.5;
  const auto neighbours = some_nearest_neighbours(tree);
  double mixed = 0;
  for (const auto& [first, second] : neighbours) mixed += partition.codes[first] != partition.codes[second] ? 1 : 0;
  return mixed >= kLeastMixing * static_cast<double>(neighbours.size()) * (1 - partition.chance());
}

}  // namespace marklab
