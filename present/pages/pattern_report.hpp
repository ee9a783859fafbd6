#pragma once

// The HTML report of a test or a screen: its findings, figures and methods. The caller computes the maps.

#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "present/pages/page.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

struct MappedResult {
  PatternResult result;
  Maps maps;                       ///< The maps are on a grid or at the points, and are empty if none could be made.
  std::vector<std::size_t> shown;  ///< These are the indices of the marks that get figures.
};

/// A report's maps have this many cells along their longer side. More cells make a larger file.
inline constexpr std::size_t kReportMapCells = 120;

/// Needs at least one result, and takes one for each subset. `failures` tell of the subsets that have no result.
Page pattern_report(const std::vector<MappedResult>& results, const std::vector<std::string>& failures);

}  // namespace marklab
