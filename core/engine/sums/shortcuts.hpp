#pragma once

// Decides when a curve can be derived from another sum over the pairs. Since (a - b)^2 = a^2 + b^2 - 2 a b, a product
// and a squared gap determine each other, apart from terms in one point alone, which PointShares sums cheaply. So one
// sum over the pairs can serve several statistics of a mark, and for a sparse mark that sum can leave out most pairs.
// The choice depends on the pattern and the mark, and never on the machine.

#include <optional>
#include <span>
#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

/// Returns the code that most points have, if the curve should be computed as a sparse mark, and otherwise nothing.
std::optional<float> common_code(const SmoothedPairs& pairs, const MarkCurve& curve);

/// Returns how to derive a curve from the products (a - common) (b - common), where `common` is from common_code.
Derivation derive_from_sparse(const MarkCurve& curve, float common);

/// Returns, for each curve, how to derive it from another of `curves`, or nothing if it should be summed directly. Only
/// squared gaps are derived, from a product of the same codes. `curves` must not be empty.
std::vector<std::optional<Derivation>> derive_from_each_other(const SmoothedPairs& pairs,
                                                              std::span<const MarkCurve> curves);

/// Returns whether a derived curve has lost digits, and must be summed directly. That is so if the observed curve is,
/// at every distance, much smaller than the parts that it was derived from.
bool has_cancelled(const MarkCurve& curve, const CurveSet<float>& set);

}  // namespace marklab
