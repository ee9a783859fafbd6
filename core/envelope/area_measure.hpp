#pragma once

#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/settings.hpp"

namespace marklab {

/// Each curve's area rank (Myllymäki and Mrkvička, arXiv:1911.06583); smaller is more extreme.
template <class T>
std::vector<double> area_measure(const CurveSet<T>& set, Alternative alternative);

}  // namespace marklab
