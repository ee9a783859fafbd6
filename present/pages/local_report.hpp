#pragma once

// The HTML report of the tests of single points. It maps the points that stand out, and shows the curves of a few.

#include "present/pages/page.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Returns the indices of the points whose curves a report shows. A point is repeated if several tests show it.
std::vector<std::size_t> shown_points(const PatternResult& result);

/// The results must hold the curves of their `shown_points`. `failures` tell of the subsets that have no result.
Page local_report(const std::vector<PatternResult>& results, const std::vector<std::string>& failures);

}  // namespace marklab
