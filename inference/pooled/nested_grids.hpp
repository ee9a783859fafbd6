#pragma once

// A screen asks whether points that share a square have similar values, in grids of ever smaller squares. In three
// dimensions the squares are cubes. Each grid is laid several times with an offset, so that no pattern is lost on the
// lines between squares, and a pair counts once for each time that it shares a square.
//
// A path visits the points along a Z-shaped curve, on which each square of each grid is one unbroken stretch. One walk
// along it therefore gives the sums of all grids.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// Twelve halvings lead from half a slide to single cells even among ten million of them.
inline constexpr std::size_t kMostGrids = 12;

/// Each grid has a number here, the coarsest first. The entries beyond the last grid are 0.
using PerGrid = std::array<double, kMostGrids>;

/// The sides of the squares. Grid k has the side `extent` / 2^(first_halving + k).
struct GridSides {
  double extent = 0;
  std::size_t first_halving = 1;
  std::size_t count = 0;

  [[nodiscard]] double side(std::size_t grid) const;
};

/// Chooses sides that all subsets share. The coarsest is half the extent of the largest subset, and the finest has
/// about one point to a square. There are no grids if the points are too few for any to share a square.
GridSides choose_grid_sides(std::span<const std::span<const Point>> subsets);

/// The grids at one offset, as the order in which their squares and points are visited.
struct GridPath {
  struct Step {
    std::uint32_t point;
    /// The point shares a square with the point before it in this many grids, which are the coarsest.
    std::uint32_t shared_grids;
  };
  struct Square {
    float points = 0;
    float size_terms = 0;  ///< This is the sum over the square's points.
  };

  std::vector<Step> steps;
  std::array<std::vector<Square>, kMostGrids> squares;  ///< Each grid has its occupied squares, in the path's order.
};

/// Returns a path for each offset. `size_terms` has a number for each point.
std::vector<GridPath> grid_paths(std::span<const Point> points, std::span<const double> size_terms,
                                 const GridSides& sides);

}  // namespace marklab
