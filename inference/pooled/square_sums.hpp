#pragma once

// The inner loop of a screen. It walks along a path, takes each point's values of many marks, and sums for each mark
// and grid the products of the residuals over the pairs that share a square.
//
// The residuals are not 0 anywhere, but only the values that are not 0 cost any time. Small squares mostly lack a
// sparse mark, so in the finest grids each value is multiplied with those before it in its squares. The coarser grids
// have few squares, and their sums follow from the squares' totals. Both ways leave out terms that no shuffle changes.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "inference/pooled/matched_subset.hpp"

namespace marklab {

/// A value that is not 0, of the mark with this index.
struct MarkValue {
  std::uint32_t mark;
  float value;
};

class SquareSums {
 public:
  SquareSums(std::size_t marks, std::size_t grids);

  /// Adds one path of one subset. Step k of the path has the values `rows[k]`, in which no mark may come twice.
  /// `predictions` has an entry for each mark.
  void add(const GridPath& path, std::span<const std::span<const MarkValue>> rows,
           std::span<const Prediction> predictions);

  [[nodiscard]] PerGrid of_mark(std::size_t mark) const;

 private:
  /// The fine grids fill one vector of the narrowest kind that every processor has. GCC and Clang both offer these
  /// types.
  static constexpr std::size_t kFineGrids = 4;
  using Floats = float __attribute__((vector_size(4 * kFineGrids)));
  using Integers = std::int32_t __attribute__((vector_size(4 * kFineGrids)));

  /// What the walk keeps for one mark. It fills one cache line.
  struct alignas(64) Running {
    Integers squares;  ///< The mark's last value was in these squares of the fine grids.
    Floats totals;     ///< These are its totals so far in those squares.
    Floats products;
    float total = 0;  ///< This is its total so far in the smallest square of a coarse grid.
    Prediction prediction;
  };

  void walk_fine_grids(const GridPath& path, std::span<const std::span<const MarkValue>> rows, std::size_t first,
                       std::size_t end, Integers& squares);
  void collect_running_sums(const GridPath::Square& square);
  void close_square(std::size_t grid);

  std::size_t marks_;
  std::size_t coarse_grids_;
  std::size_t fine_grids_;
  std::vector<Running> running_;
  std::vector<std::array<double, kFineGrids>> fine_sums_;
  // Each coarse grid has a stretch of these, with an entry for each mark.
  std::vector<double> residuals_in_square_;
  std::vector<double> coarse_sums_;
};

}  // namespace marklab
