#pragma once

// The result is all that an analysis found, with how it was made. A test, a screen, a local test, a comparison, curves
// and maps all give this one type, and each fills only the members that it has. Every output is made from it.
//
// Values for each point are in the order in which the points were given.

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/random.hpp"
#include "core/base/version.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/intensity/intensity.hpp"
#include "core/intensity/maps.hpp"
#include "inference/doubt.hpp"
#include "inference/plan/plan.hpp"

namespace marklab {

/// Where an analysis gets its random numbers.
struct Seed {
  explicit Seed(std::uint64_t seed) : value(seed), stream(seed) {}
  Seed(std::uint64_t seed, std::uint32_t of_replicate, RandomStream own)
      : value(seed), replicate(of_replicate), stream(own) {}

  std::uint64_t value;          ///< The seed that the user gave.
  std::uint32_t replicate = 0;  ///< In a study, replicates count from 1, and each has its own stream.
  RandomStream stream;
};

/// The moments of a curve over its permutations, at each distance.
struct CurveMoments {
  std::vector<double> mean;
  std::vector<double> variance;
  std::vector<double> third;  ///< The third central moment.
};

/// One point's part in a local test.
struct PointTest {
  /// A point is not tested if it has no neighbour, or if its own mark makes the test function zero.
  bool is_tested = false;
  /// The envelope holds the point's curve and its band only if `LocalRequest::keep_curves` is set.
  Envelope envelope;
  /// The p-value after Benjamini and Hochberg's adjustment over all the points that are tested.
  double p_fdr = kNaN;
};

/// Welch's t of one group minus another, in its part of the envelope.
struct Contrast {
  std::uint32_t first;
  std::uint32_t second;
  Envelope envelope;
};

/// How the groups of a comparison differ in one curve.
struct GroupDifferences {
  std::vector<std::vector<double>> subject_curves;  ///< A subject without a curve has an empty one.
  std::vector<std::size_t> patterns_used;           ///< The number of patterns behind each subject's curve.
  /// The indices of the distances, from r_min on, at which every subject that has a curve has a value.
  std::vector<std::size_t> distances;
  std::vector<std::vector<double>> means;  ///< Each group's mean curve.
  std::vector<Contrast> contrasts;
  std::size_t assignments = 0;  ///< The number of resamples, including the observed one.
  bool are_all = false;         ///< Whether those are all the resamples that are possible.
  double least_p = 0;           ///< No test with those resamples can have a smaller p-value.
  double least_p_of_all = 0;    ///< This is what `least_p` would be if every possible resample were used.
};

/// One curve of the plan, for one mark and in one weighting.
struct MarkTest {
  std::size_t mark = 0;  ///< An index into the pattern's marks. It is 0 for a pattern without marks.
  Statistic statistic;
  Weighting weighting = Weighting::kInhomogeneous;
  Function function = Function::kMarkCorrelation;
  std::string failure;  ///< If the test could not be made, this says why, and nothing below has a meaning.

  /// Without permutations, the envelope has only the observed curve. In a local test or a comparison, it has only the
  /// p-value and the decision.
  Envelope envelope;
  // The p-value is adjusted over the marks that have this statistic in this weighting.
  double p_holm = kNaN;
  double p_fdr = kNaN;
  std::size_t permutations_run = 0;  ///< Fewer than the plan has, if a screen stopped this test early.
  /// A two-stage test sets this to the p-value that the most extreme data would get from its second stage.
  double least_two_stage_p = kNaN;

  std::vector<std::vector<double>> permuted;  ///< The null curves, if the request keeps them.
  CurveMoments moments;                       ///< These are filled in for Detail::kMoments.
  Effect effect;                              ///< This is filled in by a screen.
  std::vector<PointTest> points;              ///< These are filled in by a local test.
  GroupDifferences groups;                    ///< These are filled in by a comparison.

  [[nodiscard]] bool is_of_points_alone() const { return statistic.type == nullptr; }
};

/// What the pairs of points gave for one function of the plan.
struct FunctionEstimate {
  double smoothing_bandwidth = kNaN;
  std::size_t undefined_distances = 0;  ///< The number of distances that have no pair near them.
  /// The number of equally weighted pairs that would be as precise as the most uneven weighting.
  double effective_pairs = kNaN;
  std::vector<std::vector<double>> plain;  ///< The function of the points alone, in each weighting.
};

/// What one pattern gave to a comparison.
struct ComparedPattern {
  double pairs = 0;     ///< The number of pairs within r_max, or 0 if the pattern has no curves.
  std::string failure;  ///< If the pattern lacks a curve that was tested, this says why.
};

struct Result {
  Result(Plan made_by, const Seed& drawn_from) : plan(std::move(made_by)), seed(drawn_from) {}

  Plan plan;
  Seed seed;
  std::string version = release_version();

  std::vector<double> r;
  std::uint64_t pairs = 0;        ///< The number of unordered pairs within r_max.
  std::vector<DistanceGap> gaps;  ///< No pair, in any pattern, is at these distances.
  Intensity intensity;            ///< This is empty if the plan needs no intensity, or if there are several patterns.
  std::vector<FunctionEstimate> estimates;  ///< There is one for each function of the plan.
  std::vector<MarkTest> tests;  ///< They are ordered by mark, curve and weighting, and include those that failed.
  std::vector<NullFit> fits;    ///< What the null model fitted to each mark.
  ModelFit model;
  std::vector<ComparedPattern> patterns;
  Maps maps;

  // `add_doubts` fills these in. A study does not call it, to save time.
  std::vector<TrendSign> trend_signs;
  std::vector<Doubt> doubts;

  [[nodiscard]] bool has_only_failures() const;
  [[nodiscard]] const FunctionEstimate& main_estimate() const { return estimates[plan.main_function()]; }
  [[nodiscard]] const FunctionEstimate& estimate_behind(const MarkTest& test) const;
  /// Returns the function of the points alone that has the test's function and weighting.
  [[nodiscard]] const std::vector<double>& plain_behind(const MarkTest& test) const;
};

/// Returns the tests that the plan asks for, with nothing computed yet. There is a kind for each mark of the pattern.
std::vector<MarkTest> planned_tests(const Plan& plan, std::vector<MarkKind> kinds);

/// Returns the name of a test's mark, or of its two marks. It is empty for a curve of the points alone.
inline std::string mark_label(const Pattern& pattern, const MarkTest& test) {
  return test.is_of_points_alone() ? "" : pattern.marks[test.mark].label();
}

std::vector<MarkKind> kinds_of(const std::vector<Marks>& marks);

}  // namespace marklab
