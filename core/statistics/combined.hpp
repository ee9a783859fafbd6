#pragma once

#include <vector>

#include "core/statistics/statistics.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

/// The marks that are tested: each against each of the others, or all as one joint mark, or else as they are.
std::vector<Marks> combine_marks(std::vector<Marks> marks, const std::vector<Marks>& against,
                                 const JointSettings& joint);

/// Refuses a statistic that has no form for two marks, or for a joint one.
void require_combined_form(const Statistic& statistic);

/// For a mark of any kind. Throws Untestable if it has no such statistic.
TestFunction make_test_function(MarkValues& values, const Statistic& statistic);

}  // namespace marklab
