#pragma once

#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "present/pages/page.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

struct MappedResult {
  PatternResult result;
  Maps maps;                       ///< On a grid or at the points; empty if none could be made.
  std::vector<std::size_t> shown;  ///< The marks that get figures.
};

/// The cells along the longer side of a report's maps.
inline constexpr std::size_t kReportMapCells = 120;

/// One result, or one for each group of a table. `failures` tell of groups that have none.
Page pattern_report(const std::vector<MappedResult>& results, const std::vector<std::string>& failures);

}  // namespace marklab
