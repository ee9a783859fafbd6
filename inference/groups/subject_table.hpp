#pragma once

// This table holds the subjects' curves in the form in which they are resampled. It gives the groups' means and
// standard errors in each resample, from which group_test.cpp computes Welch's t.

#include <span>
#include <string>
#include <vector>

#include "inference/groups/resamples.hpp"
#include "inference/groups/sampling_noise.hpp"

namespace marklab {

/// A group's subjects may all have one value. To avoid dividing by 0, a squared standard error is at least this.
inline constexpr double kLeastError = 1e-12;

/// Holds the subjects that have a curve, at the distances of the test. The values at each distance are standardised
/// over all subjects, which leaves Welch's t as it is.
class SubjectTable {
 public:
  /// Throws Untestable if a group has fewer than two subjects with a curve.
  SubjectTable(const std::vector<Subject>& subjects, const std::vector<std::vector<double>>& curves,
               const std::vector<SamplingNoise>& noises, const std::vector<std::string>& groups,
               std::span<const std::size_t> distances);

  /// Works out each subject's curve when it is turned over, and may reorder the subjects.
  void prepare_for_signs();

  [[nodiscard]] std::vector<Subject> subjects() const;
  [[nodiscard]] double size_of(std::size_t group) const { return sizes_[group]; }

  /// For each group and distance, the mean of a resample and the square of that mean's standard error.
  struct GroupMeans {
    std::vector<double> means;
    std::vector<double> errors;
  };
  [[nodiscard]] GroupMeans means_of(const std::vector<Placement>& placements) const;

  /// Returns, at each distance, the skewness that the sampling noise gives to the first group's mean minus the
  /// second's. `observed` must hold the means of the observed resample.
  [[nodiscard]] std::vector<double> skewness_of_difference(std::size_t first, std::size_t second,
                                                           const GroupMeans& observed) const;

 private:
  struct Row {
    Subject subject;
    std::vector<double> values;
    /// These values stand for the subject when the sign of its deviation is reversed.
    std::vector<double> turned;
    SamplingNoise noise;
  };

  void standardise(std::size_t distance);
  [[nodiscard]] std::vector<double> common_curve() const;

  std::vector<Row> rows_;
  /// This counts the subjects in each group.
  std::vector<double> sizes_;
  std::size_t distances_;
};

}  // namespace marklab
