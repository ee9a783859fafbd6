#pragma once

// A doubt is something that a user should know before trusting a result. It holds facts and no words, and
// present/words/doubts.cpp words its warning. A `mark` or a `test` is an index into the pattern's marks or the result's
// tests. The readers have doubts of their own, in io/checks/reading_doubt.hpp.

#include <array>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "core/choices.hpp"

namespace marklab {

/// Evidence that a mark changes across the space, which by itself makes a test of random labelling reject.
struct TrendSign {
  std::size_t mark;
  double mean_share;    ///< The share of the variance that a cubic surface explains, or 0 if that could be chance.
  bool spread_changes;  ///< Whether a quadratic surface explains more of the residuals' size than chance would.
  double plain_mean;
  double weighted_mean;  ///< The mean weighted by 1 / intensity, or NaN if there is no intensity.
};

namespace doubt {

// About the points and their intensity.

struct CoincidentPoints {
  std::size_t count;
  std::size_t points;
};
struct EmptySpace {
  double share;
};
struct UnspannedSpace {};
/// A space that was fitted to the points has holes, in this many of the patterns.
struct HolesInSpace {
  std::size_t patterns;
  double largest_share;
};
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

// About the number of permutations. Each holds the number that would be enough.

struct TooFewForHolm {
  std::size_t marks;
  double permutations;
};
struct TooFewForEnvelope {
  std::size_t permutations;
};
struct TooFewForDiscoveries {};

// About a test of the points themselves.
struct RoundedCoordinates {
  double step;
};
struct ClustersInFittedSpace {};
struct ClusterFitAtLimit {};
struct ClustersTooFine {};
struct SecondStageCannotReject {};

// About a mark, and what the null model fitted to it.

struct FailedTest {
  std::size_t test;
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
/// So many points stand out in a local test that they shift the marks which every point is compared with.
struct LargePatch {
  std::size_t test;
  double share;
};

// About a comparison of groups.

/// The groups in which a typical pattern has the fewest and the most of something.
struct GroupExtremes {
  std::array<std::string, 2> groups;
  double fewest;
  double most;
};

/// The test is one-sided, and no reference says which group is subtracted.
struct DirectionByOrder {
  std::vector<std::string> groups;
  Alternative alternative;
};
struct ShufflingUnequalNoise {
  GroupExtremes pairs;
  bool has_blocks;
};
struct FittedWindows {
  GroupExtremes points;
};
struct OwnBandwidths {
  GroupExtremes points;
};
struct UnequalShares {
  std::size_t test;
  std::string category;
  std::array<std::string, 2> groups;
  std::array<double, 2> shares;
};
struct TooFewSubjects {
  std::size_t test;
};
/// Random signs rejected, although at least two groups have fewer subjects than the signs need to hold their level.
struct SignsOfSmallGroups {
  std::size_t enough_subjects;
};

}  // namespace doubt

using Doubt = std::variant<
    doubt::CoincidentPoints, doubt::EmptySpace, doubt::UnspannedSpace, doubt::HolesInSpace, doubt::BandwidthAtEnd,
    doubt::BandwidthReachesNoNeighbour, doubt::FewPairsCount, doubt::TooFewForHolm, doubt::TooFewForEnvelope,
    doubt::TooFewForDiscoveries, doubt::RoundedCoordinates, doubt::ClustersInFittedSpace, doubt::ClusterFitAtLimit,
    doubt::ClustersTooFine, doubt::SecondStageCannotReject, doubt::FailedTest, doubt::MeanNearZero,
    doubt::TrendExplainsAll, doubt::BothSmooth, doubt::AbruptTrend, doubt::OneCommonValue, doubt::VerySmoothField,
    doubt::SpreadChangesMuch, doubt::LargePatch, doubt::DirectionByOrder, doubt::ShufflingUnequalNoise,
    doubt::FittedWindows, doubt::OwnBandwidths, doubt::UnequalShares, doubt::TooFewSubjects, doubt::SignsOfSmallGroups>;

}  // namespace marklab
