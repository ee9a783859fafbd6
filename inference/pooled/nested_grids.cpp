#include "inference/pooled/nested_grids.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// A code has a digit of three bits for each halving, and one more because an offset moves points beyond the extent.
constexpr std::size_t kMostHalvings = 20;

/// Two points share a square of this halving if their codes agree in so many leading bits. The first bit is unused.
constexpr std::size_t bits_of_square(std::size_t halving) { return 1 + 3 * (halving + 1); }

/// Returns the number of leading bits in which two codes agree, up to 63.
std::size_t common_bits(std::uint64_t one, std::uint64_t other) { return std::countl_zero((one ^ other) | 1U); }

/// Puts two zeros in front of each of the lowest 21 bits.
std::uint64_t spread_bits(std::uint64_t bits) {
  bits = (bits | bits << 32U) & 0x1F00000000FFFFU;
  bits = (bits | bits << 16U) & 0x1F0000FF0000FFU;
  bits = (bits | bits << 8U) & 0x100F00F00F00F00FU;
  bits = (bits | bits << 4U) & 0x10C30C30C30C30C3U;
  return (bits | bits << 2U) & 0x1249249249249249U;
}

/// Returns each point's code with its index, sorted. `offset` is a share of the extent.
std::vector<std::pair<std::uint64_t, std::uint32_t>> sorted_codes(std::span<const Point> points, double extent,
                                                                  double offset) {
  // The grids are a little larger than the extent and start a little early. Otherwise the rows of a lattice would lie
  // on their lines, where rounding would decide on which side.
  constexpr double kShrinking = 0.99997;
  constexpr double kLead = 1.1e-5;
  const Point low = Box::of(points).low();
  std::vector<std::pair<std::uint64_t, std::uint32_t>> codes(points.size());
  for (std::uint32_t k = 0; k < points.size(); ++k) {
    codes[k].second = k;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double share = kShrinking * (points[k][axis] - low[axis]) / extent + kLead + offset;
      codes[k].first |= spread_bits(static_cast<std::uint64_t>(share * (1U << kMostHalvings))) << axis;
    }
  }
  std::sort(codes.begin(), codes.end());
  return codes;
}

}  // namespace

double GridSides::side(std::size_t grid) const { return std::ldexp(extent, -static_cast<int>(first_halving + grid)); }

GridSides choose_grid_sides(std::span<const std::span<const Point>> subsets) {
  // A grid is of use while its occupied squares hold this many places on average. Finer grids have so few pairs that
  // their sums would only add noise to the score.
  constexpr double kLeastPlacesPerSquare = 1.25;
  GridSides sides;
  for (const auto& points : subsets) sides.extent = std::max(sides.extent, Box::of(points).longer_side());
  if (!(sides.extent > 0)) return sides;

  std::array<double, kMostHalvings> occupied{};
  for (const auto& points : subsets) {
    const auto codes = sorted_codes(points, sides.extent, 0);
    for (std::size_t k = 0; k < codes.size(); ++k) {
      const std::size_t common = k > 0 ? common_bits(codes[k].first, codes[k - 1].first) : 0;
      for (std::size_t halving = 0; halving < kMostHalvings; ++halving)
        occupied[halving] += common < bits_of_square(halving) ? 1 : 0;
    }
  }
  // Points in the same smallest square count as one place, since no grid would ever part them.
  std::size_t last = 0;
  while (occupied.back() >= kLeastPlacesPerSquare * occupied[last + 1]) ++last;
  sides.count = std::min(last, kMostGrids);
  sides.first_halving = last + 1 - sides.count;
  return sides;
}

std::vector<GridPath> grid_paths(std::span<const Point> points, std::span<const double> size_terms,
                                 const GridSides& sides) {
  // The grids are moved by a third of the extent each time, along every axis. In every finer grid too, that is some
  // whole squares and one or two thirds of another.
  constexpr std::size_t kOffsets = 3;
  std::vector<GridPath> paths(kOffsets);
  parallel_for(kOffsets, [&](std::size_t offset) {
    GridPath& path = paths[offset];
    const auto codes = sorted_codes(points, sides.extent, static_cast<double>(offset) / kOffsets);
    PerGrid terms{};
    for (std::size_t k = 0; k < codes.size(); ++k) {
      const std::size_t common = k > 0 ? common_bits(codes[k].first, codes[k - 1].first) : 0;
      GridPath::Step& step = path.steps.emplace_back(GridPath::Step{codes[k].second, 0});
      for (std::size_t grid = 0; grid < sides.count; ++grid) {
        const bool is_shared = common >= bits_of_square(sides.first_halving + grid);
        step.shared_grids += is_shared ? 1 : 0;
        terms[grid] = (is_shared ? terms[grid] : 0) + size_terms[step.point];
        GridPath::Square& square = is_shared ? path.squares[grid].back() : path.squares[grid].emplace_back();
        square = {square.points + 1, static_cast<float>(terms[grid])};
      }
    }
  });
  return paths;
}

}  // namespace marklab
