#pragma once

#include <vector>

#include "core/statistics/statistics.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

/// The marks that are tested: each against each of the others, or all as one joint mark, or else as they are.
std::vector<Marks> combine_marks(std::vector<Marks> marks, const std::vector<Marks>& against,
                                 const JointSettings& joint);

}  // namespace marklab
