#pragma once

// The area measure of Myllymäki and Mrkvička (arXiv:1911.06583). It orders curves by their extreme rank, and breaks
// ties by how far a curve goes beyond that rank, using ranks that vary continuously with the values.

#include <vector>

#include "core/choices.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// Returns each curve's area measure. A smaller measure is more extreme. `T` is float or double.
template <class T>
std::vector<double> area_measure(const CurveSet<T>& set, Alternative alternative);

}  // namespace marklab
