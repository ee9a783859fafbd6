#pragma once

// The test of the points themselves. It draws null patterns from the null model, estimates the same curves from each,
// and ranks the observed curves among them.
//
// A model of clusters is fitted to the very points that it is tested against, so it suits them too well, and a plain
// test would seldom reject. Such a model gets the two-stage test of Baddeley, Hardegen, Lawrence, Milne, Nair and
// Rakshit (2017). Its second stage draws further patterns from the fit, and treats each as if it were the data. The
// p-value is then the rank of the data's plain p-value among theirs.

#include "inference/analysis.hpp"

namespace marklab {

/// Does the work of `analyse` for a plan that `is_of_points`.
Result analyse_points(const Pattern& pattern, const Plan& plan, const Seed& seed, const AnalysisRequest& request);

}  // namespace marklab
