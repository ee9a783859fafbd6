#pragma once

// A p-value from permutations cannot fall below a limit, so a reader who sees that limit should know that the evidence
// may be stronger than the number says. These sentences say so, but only of a p-value that is at its limit. Curves that
// tie with the observed one can hold a p-value above the limit, and nothing is said of that.

#include <span>
#include <string>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

/// Whether a p-value is the smallest that a comparison with this many null curves, or null scores, can give.
bool is_smallest_p(double p, std::size_t null_curves);

/// Returns "the smallest possible with 999 permutations. More permutations could make it smaller.", or the like for
/// other `draws`, which `of_what` may follow. The text completes "The p-value 0.001 is".
std::string smallest_possible_with(std::size_t count, const std::string& draws, const std::string& of_what = "");

/// Returns a sentence for each limit that a test's p-value has reached. The tests of one result nearly always share
/// their limit. The result may be of a test or of a comparison.
std::vector<std::string> smallest_p_findings(const Result& result);

/// Does the same for an overview, whose p-values are adjusted if there are several marks.
std::vector<std::string> smallest_p_findings(std::span<const PatternResult> results);

}  // namespace marklab
