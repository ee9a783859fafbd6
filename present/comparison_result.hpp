#pragma once

// The result of a comparison together with the experiment that it came from. All that is shown of it is made from this.

#include <string>
#include <vector>

#include "inference/result.hpp"
#include "io/patterns/experiment.hpp"

namespace marklab {

struct ComparisonResult : Result {
  struct Size {
    std::size_t subjects = 0;
    std::size_t patterns = 0;
  };

  NamedExperiment experiment;

  /// Returns the patterns that could not be read, followed by those that lack a curve.
  [[nodiscard]] std::vector<SubsetFailure> left_out() const;

  /// Counts the subjects and patterns of a group that one test used.
  [[nodiscard]] Size size_in(const MarkTest& test, std::size_t group) const;
  /// Returns a group's size in the test that used most of its patterns.
  [[nodiscard]] Size size_of(std::size_t group) const;

  [[nodiscard]] double typical_points(std::size_t group) const;
  [[nodiscard]] std::string mark_name(const MarkTest& test) const { return mark_label(experiment.patterns[0], test); }
};

/// Makes a result ready to be shown, by adding its experiment and its doubts. Throws InputError if all its tests
/// failed.
ComparisonResult with_data(Result found, NamedExperiment experiment);

}  // namespace marklab
