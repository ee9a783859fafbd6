#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/envelope/curve_set.hpp"
#include "core/marks/lane_block.hpp"
#include "core/nulls/labellings.hpp"
#include "core/pairs/pair_plan.hpp"

namespace marklab {

/// Takes the curves of one function in one weighting. Called from several threads at once.
using CurveSink = std::function<void(std::size_t function, std::size_t weighting, const CurveSet<float>& curves)>;

/// Computes every wanted curve under every labelling, as many at a time as memory comfortably allows.
void mark_curves(const PairPlan& plan, std::span<const MarkCurve> wanted, const Labellings& labellings,
                 const CurveSink& sink, const Progress& progress);

}  // namespace marklab
