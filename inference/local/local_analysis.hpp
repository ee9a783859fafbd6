#pragma once

#include "inference/analysis.hpp"

namespace marklab {

struct PointTest {
  /// A point is not tested if it has no neighbour, or if its own mark makes t zero.
  bool is_tested = false;
  /// The envelope holds the point's curve and its band only if `LocalRequest::keep_curves` is set.
  Envelope envelope;
  /// This is the p-value after Benjamini and Hochberg's adjustment over all the points that are tested.
  double p_fdr = kNaN;
};

struct LocalAnalysis {
  Analysis analysis;  ///< Each of its tests has the least adjusted p-value of any point, and no curves.
  std::vector<std::vector<PointTest>> points;  ///< For each of those tests, in the pattern's order; none for a failure.
};

struct LocalRequest {
  Progress progress;
  bool keep_curves = false;
  std::vector<std::size_t> only;  ///< If there are any, no other point is tested.
};

inline constexpr std::size_t kMostLocalPoints = 200'000;

/// Tests each point's own curve, with its mark in place and the others shuffled.
LocalAnalysis analyse_locally(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                              const LocalRequest& request = {});

}  // namespace marklab
