#pragma once

// The kind of null model that draws new points. Each null curve comes from a whole new pattern, which is analysed as
// the observed one was, with its own intensity and its own pairs. Only the distances and the smoothing bandwidth are
// kept, so that the curves can be ranked together.
//
// Such a model only has to say how one pattern is drawn. It can use all of simulate/ for that.

#include <functional>
#include <memory>

#include "inference/nulls/null_source.hpp"

namespace marklab {

/// Draws one pattern from the stream alone, and is called from several threads at once. The pattern must have the marks
/// of the observed one, and its intensity if the plan takes that as given.
using DrawPattern = std::function<Pattern(const RandomStream&)>;

/// A pattern that lacks one of the curves is drawn again, since the observed pattern is known to have them all. The
/// test covers the distances at which every curve is defined. The source throws Untestable if there is no such
/// distance, or if the model hardly ever draws a pattern that has the curves.
std::unique_ptr<NullSource> redrawing(const NullContext& context, DrawPattern draw);

}  // namespace marklab
