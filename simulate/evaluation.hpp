#pragma once

#include "simulate/model.hpp"

namespace marklab {

/// At each point of a sample that has the variables which the formula uses.
std::vector<double> evaluate(const Formula& formula, const Sample& sample, const Space& space, RandomStream stream);

/// A category for each point, or not a number where a chance is negative or all are 0.
Marks draw_categories(const Model::Chances& chances, const Sample& sample, const Space& space,
                      const RandomStream& stream);

}  // namespace marklab
