#pragma once

// Where a gene is high, so is the total, and every other gene's share of the total is low. Matching on the total thus
// lends the other genes a faint copy of that gene's pattern. In a large panel the copies are mostly too faint to
// matter. In a small one they cause false discoveries, unless the genes that cause them are taken out of the total.
//
// A mark's strength is its observed sum, in standard deviations of its own shuffles. For Poisson counts, a gene with
// the share p of the total and the strength z adds about p' p z to the strength of a gene with the share p'.

#include <span>
#include <vector>

#include "inference/pooled/pooled_null.hpp"

namespace marklab {

/// Returns whether a mark has so strong a pattern that it might lend it to others.
bool is_strong(const ComparableSums& sums, std::size_t grids);

/// The sum of all strong marks, tested as one mark. It shows whether their patterns add up or cancel.
struct StrongTotal {
  ComparableSums sums;  ///< These have no values if the sum could not be tested.
  double share = 0;
};

/// Returns the marks that should leave the total, or none if their copies would do no harm. `shares` has each mark's
/// share of the total, and is 0 for a mark that is not in it. The marks that are returned have shares of at most
/// `most_share` together.
std::vector<std::size_t> dominant_marks(std::span<const ComparableSums> sums, std::span<const double> shares,
                                        const StrongTotal& strong, std::size_t grids, double most_share);

}  // namespace marklab
