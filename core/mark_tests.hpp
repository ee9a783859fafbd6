#pragma once

#include <memory>
#include <vector>

#include "core/analysis.hpp"
#include "core/marks/lane_block.hpp"
#include "core/weighted_pairs.hpp"

namespace marklab {

/// Each mark's statistics in each weighting, under the null model.
class MarkTests {
 public:
  MarkTests(const SortedPattern& pattern, const Settings& settings);

  /// Computes every labelling's curves, and judges the observed ones by their global envelopes.
  std::vector<MarkTest> run(const WeightedPairs& pairs, const Labellings& labellings,
                            const AnalysisRequest& request) const;

  /// For each mark, in the order in which the points were given.
  [[nodiscard]] std::vector<NullFit> fits(const SortedPattern& pattern) const;

 private:
  const Settings& settings_;
  std::vector<std::unique_ptr<MarkNull>> nulls_;
  std::vector<MarkTest> tests_;
  std::vector<MarkCurve> curves_;        ///< Of the tests that are possible.
  std::vector<std::size_t> first_test_;  ///< For each curve.
};

/// Within each statistic and weighting.
std::vector<MarkTest> adjust_over_marks(std::vector<MarkTest> tests);

}  // namespace marklab
