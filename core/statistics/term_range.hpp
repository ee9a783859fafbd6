#pragma once

// The mark correlation through J needs the least, the largest and the mean value of a test function over all pairs of
// points, however far apart. Those follow from the different values of the mark, without a pass over the pairs.

#include "core/statistics/test_function.hpp"

namespace marklab {

struct TermRange {
  double least;
  double mean;
  double most;
};

/// Returns the range of offset + factor * the main term, over the ordered pairs of different points. The function must
/// be of one mark that is not constant.
TermRange range_over_all_pairs(const TestFunction& function);

}  // namespace marklab
