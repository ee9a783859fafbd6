#pragma once

#include "inference/nulls/null_model.hpp"

namespace marklab {

/// Each labelling draws marks about the fitted trend, which is then fitted anew.
NullModel::Maker refitting(const SortedPattern& pattern, const Plan& plan);

void require_residual_form(const Statistic& statistic);

}  // namespace marklab
