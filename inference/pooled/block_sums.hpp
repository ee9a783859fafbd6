#pragma once

// Sums the products of the residuals for a block of marks, as observed and for each shuffle. The values of a block are
// stored point by point, and a shuffle moves all the values of a point together. A walk along a path then reads each
// point's values in one piece, which keeps the time for a value the same on a slide of any size.

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/parallel.hpp"
#include "inference/pooled/square_sums.hpp"

namespace marklab {

/// What the subsets add up for one mark.
struct MarkSums {
  std::string failure;  ///< If the mark cannot be tested, this says why, and nothing below has a meaning.
  /// These are the sums of the residuals' products: first as observed, and then for each shuffle. They lack a term that
  /// no shuffle changes.
  std::vector<PerGrid> products;
  PerGrid variances{};          ///< These are roughly in proportion to the variances of those sums.
  double variance_in_runs = 0;  ///< This is that of the values, or of their square roots, over all points.
  // These are the sums of the second and fourth powers of the values' deviations from their subset's mean.
  double squares = 0;
  double fourth_powers = 0;
};

/// The points of one slide or field of view. `sizes` is empty if the shuffles are not matched.
struct SlidePart {
  std::string name;
  std::vector<Point> points;
  std::vector<double> sizes;
};

class BlockSummer {
 public:
  BlockSummer(std::span<const SlidePart> parts, const GridSides& sides);

  [[nodiscard]] std::size_t run_count() const;

  /// Returns the sums of each mark. A mark's points are numbered through all parts in turn, may come in any order, and
  /// may be repeated. A mark without negative values is replaced by its square root, which keeps a few large counts
  /// from deciding the test. `progress` is told the share of this block that is done.
  [[nodiscard]] std::vector<MarkSums> sums_of(std::span<const std::span<const PointValue>> marks, std::size_t shuffles,
                                              const RandomStream& stream, const Progress& progress) const;

 private:
  /// The values of a block by slot, and each mark's prediction in each subset.
  struct Block;

  /// Returns a mark's values in rising order of their slots. `predictions` gets an entry for each subset.
  std::vector<PointValue> prepare(std::vector<PointValue> values, MarkSums& sums,
                                  std::vector<Prediction>& predictions) const;
  [[nodiscard]] Block make_block(std::span<const std::span<const PointValue>> marks, std::vector<MarkSums>& sums) const;
  [[nodiscard]] SquareSums sum_labelling(const Block& block, const RandomStream* stream) const;

  std::size_t grids_;
  std::vector<std::unique_ptr<MatchedSubset>> subsets_;
  std::vector<std::string> names_;        ///< A subset's shuffles follow from its name, and not from its place.
  std::vector<std::uint32_t> starts_{0};  ///< Each subset's slots start here. The last entry is the number of points.
  std::vector<std::uint32_t> slot_of_point_;
};

}  // namespace marklab
