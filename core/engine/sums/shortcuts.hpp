#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

// A product and a squared gap of the same codes differ by terms in one point alone. So one sum over the pairs can serve
// all such statistics of a mark, and for a sparse mark that sum can leave out most pairs. The choice depends on the
// pattern and the mark, and never on the machine.

/// The code that most points have, if the curve is far quicker to derive from the products of the other points.
std::optional<float> common_code(const SmoothedPairs& pairs, const MarkCurve& curve);

/// From the product of the codes less `common`.
Derivation derive_from_sparse(const MarkCurve& curve, float common);

/// For each curve, how to derive it from another, if that is quicker than a sum of its own.
std::vector<std::optional<Derivation>> derive_from_each_other(const SmoothedPairs& pairs,
                                                              std::span<const MarkCurve> curves);

/// Whether the observed curve of a derived term is so small beside its parts that it has lost digits.
bool has_cancelled(const MarkCurve& curve, const CurveSet<float>& set);

}  // namespace marklab
