#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "inference/diagnostics.hpp"
#include "io/patterns/dataset.hpp"

namespace marklab {

/// All that is shown of one pattern's analysis.
struct PatternResult {
  Dataset data;
  std::uint64_t seed;
  Analysis analysis;
  std::vector<TrendSign> trend_signs;
  std::vector<std::string> warnings;
  /// This says how each function that the result shows was estimated, for the methods paragraph.
  std::vector<EstimatedFunction> functions;
  std::uint32_t replicate = 0;  ///< If it is one of a study, whose seed that is.

  [[nodiscard]] const Settings& settings() const { return analysis.settings; }
  [[nodiscard]] std::string mark_name(const MarkTest& test) const { return data.pattern.marks[test.mark].label(); }
};

/// Adds the warnings to an analysis. Throws Untestable if it holds no result at all.
PatternResult make_result(Dataset data, std::uint64_t seed, Analysis analysis);

}  // namespace marklab
