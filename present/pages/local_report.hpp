#pragma once

#include "inference/local/discoveries.hpp"
#include "present/pages/page.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// The points whose curves a report shows.
std::vector<std::size_t> shown_points(const PatternResult& result);

/// Those points must have their curves.
Page local_report(const std::vector<PatternResult>& results, const std::vector<std::string>& failures);

}  // namespace marklab
