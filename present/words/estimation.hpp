#pragma once

// The part of a methods paragraph that says how the curves were estimated. Every command uses it, and it tells only of
// what was computed. A report lists the references that these sentences cite, from present/words/references.cpp.

#include <string>
#include <vector>

#include "inference/analysis.hpp"

namespace marklab {

/// `source` follows "Curves were estimated", as "from 1200 pairs" does.
std::vector<std::string> describe_estimation(const Result& result, const SpaceKind& space, const std::string& source);

/// Names the envelope test, as in "a two-sided global rank envelope (Myllymäki et al. 2017)".
std::string describe_envelope(const EnvelopePlan& settings);

/// Returns a sentence if short distances were left out of the test, and otherwise nothing.
std::vector<std::string> describe_tested_distances(const EnvelopePlan& settings);

}  // namespace marklab
