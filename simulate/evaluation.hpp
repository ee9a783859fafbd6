#pragma once

// These functions evaluate a study's formulas at every point of a sample. They first compute the terms that need the
// whole pattern, such as mean(x), and then go through the points.

#include "simulate/model.hpp"

namespace marklab {

/// Returns the formula's value at each point. The sample must already hold the variables that the formula uses. Throws
/// Untestable if the formula computes with a variable that holds text.
std::vector<double> evaluate(const Formula& formula, const Sample& sample, const Space& space, RandomStream stream);

/// Draws a category for each point, in proportion to the chances there. The value is NaN at a point where a chance is
/// negative or not finite, or where all chances are 0.
Marks draw_categories(const Model::Chances& chances, const Sample& sample, const Space& space,
                      const RandomStream& stream);

}  // namespace marklab
