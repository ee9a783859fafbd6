#pragma once

// A hull or a bounding box takes in the holes and bays of a tissue, where no point could be. The pair correlation and
// the K-function count pairs against the window's whole size, so with a share s in holes they come out 1 / (1 - s)
// times too high at short distances. A mark correlation is a ratio, in which that factor cancels.

#include <optional>
#include <span>

#include "core/pattern.hpp"
#include "inference/doubt.hpp"
#include "inference/plan/plan.hpp"

namespace marklab {

/// Returns a doubt if the plan counts pairs, and holes take up much of any pattern's space. The spaces must have been
/// fitted to the points.
std::optional<doubt::HolesInSpace> doubt_about_holes(std::span<const Pattern> patterns, const Plan& plan);

}  // namespace marklab
