#pragma once

#include "io/patterns/experiment.hpp"

namespace marklab {

/// All that is shown of a comparison of groups.
struct ComparisonResult : Result {
  NamedExperiment experiment;
  std::vector<std::pair<std::string, std::string>> left_out;  ///< Patterns, each with the reason.
  std::vector<std::string> warnings;
  /// This is set if each pattern's window is the bounding box or the hull of its points.
  bool has_fitted_windows = false;

  struct Size {
    std::size_t subjects = 0;
    std::size_t patterns = 0;
  };

  /// What a group has in the test that has most of it.
  [[nodiscard]] Size size_of(std::size_t group) const {
    Size most;
    for (const MarkTest& test : tests) {
      const Size own = size_in(test, group);
      if (own.patterns > most.patterns) most = own;
    }
    return most;
  }

  [[nodiscard]] Size size_in(const MarkTest& test, std::size_t group) const {
    Size size;
    for (std::size_t k = 0; k < test.groups.patterns_used.size(); ++k) {
      if (experiment.subjects[k].group == group && test.groups.patterns_used[k] > 0)
        size = {size.subjects + 1, size.patterns + test.groups.patterns_used[k]};
    }
    return size;
  }

  /// Returns the median of `number(pattern)` over a group's patterns that have curves, or 0 if none has.
  template <class NumberOfPattern>
  [[nodiscard]] double typical(std::size_t group, const NumberOfPattern& number) const {
    std::vector<double> numbers;
    for (std::size_t k = 0; k < experiment.patterns.size(); ++k) {
      if (experiment.subjects[experiment.subject_of[k]].group == group && patterns[k].pairs > 0)
        numbers.push_back(static_cast<double>(number(k)));
    }
    return numbers.empty() ? 0 : quantile(std::move(numbers), 0.5);
  }

  [[nodiscard]] double typical_points(std::size_t group) const {
    return typical(group, [&](std::size_t k) { return experiment.patterns[k].points.size(); });
  }

  /// Without a name for the points alone.
  [[nodiscard]] Marks marks_of(const MarkTest& test) const {
    const auto& marks = experiment.patterns[0].marks;
    return marks.empty() ? Marks() : marks[test.mark];
  }
};

}  // namespace marklab
