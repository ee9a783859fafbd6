#pragma once

#include "inference/local/local_analysis.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// All that is shown of one pattern's local tests.
struct LocalResult : PatternResult {
  std::vector<std::vector<PointTest>> points;  ///< For each test.

  [[nodiscard]] bool stands_out(const PointTest& point) const { return point.p_fdr <= settings().envelope.alpha; }
  /// The points that stand out in a test, those with the longest departures first.
  [[nodiscard]] std::vector<std::size_t> discoveries(std::size_t test) const;
};

/// Adds the warnings. Throws Untestable if there is no result at all.
LocalResult make_local_result(Dataset data, std::uint64_t seed, LocalAnalysis analysis);

/// "above" or "below", for the side on which a curve is outside its envelope for longer; otherwise empty.
std::string side_of(const Envelope& envelope);

}  // namespace marklab
