#pragma once

// A doubt is something that a user should know before trusting a result. It holds facts and no words: its warning is
// worded in present/words/doubts.cpp.

#include <cstdint>
#include <string>
#include <variant>

namespace marklab {

/// Evidence that a mark changes across the window, which by itself makes the labelling test reject.
struct TrendSign {
  std::size_t mark;
  double mean_share;    ///< Of the marks' variance that a cubic surface explains; 0 if that could be chance.
  bool spread_changes;  ///< A quadratic surface explains more of the residuals' size than chance would.
  double plain_mean;
  double weighted_mean;  ///< By 1 / intensity; not a number if no intensity was estimated.
};

namespace doubt {

struct CoincidentPoints {
  std::size_t count;
  std::size_t points;
};
struct EmptySpace {
  double share;
};
struct UnspannedSpace {};
struct BandwidthAtEnd {
  double bandwidth;
};
struct BandwidthReachesNoNeighbour {
  double bandwidth;
  double spacing;  ///< Three in four points have no neighbour nearer than this.
};
struct FewPairsCount {
  std::uint64_t pairs;
  double effective;
};
struct TooFewForHolm {
  std::size_t marks;
  double permutations;
};
struct TooFewForEnvelope {
  std::size_t permutations;
};
struct MeanNearZero {
  std::size_t mark;
  std::string statistic;
};
struct TrendExplainsAll {
  std::size_t mark;
};
struct BothSmooth {
  std::size_t mark;
};
struct AbruptTrend {
  std::size_t mark;
};
struct OneCommonValue {
  std::size_t mark;
};
struct VerySmoothField {
  std::size_t mark;
};
struct SpreadChangesMuch {
  std::size_t mark;
};

}  // namespace doubt

/// What a user should know before trusting a result.
using Doubt =
    std::variant<doubt::CoincidentPoints, doubt::EmptySpace, doubt::UnspannedSpace, doubt::BandwidthAtEnd,
                 doubt::BandwidthReachesNoNeighbour, doubt::FewPairsCount, doubt::TooFewForHolm,
                 doubt::TooFewForEnvelope, doubt::MeanNearZero, doubt::TrendExplainsAll, doubt::SpreadChangesMuch,
                 doubt::AbruptTrend, doubt::OneCommonValue, doubt::VerySmoothField, doubt::BothSmooth>;

}  // namespace marklab
