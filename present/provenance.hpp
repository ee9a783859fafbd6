#pragma once

// How a result was made, and which of its tests failed, in the form in which every front passes that on. With the
// version, the seed and the settings, the same data give the same result again.

#include <optional>
#include <string>
#include <vector>

#include "present/comparison_result.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Names and values of options, in the order of the option table.
using SettingList = std::vector<std::pair<std::string, std::string>>;

struct ResultProvenance {
  struct Failure {
    std::string subset;
    // These three are empty if the whole subset could not be analysed.
    std::string mark;
    std::string statistic;
    std::string weighting;
    std::string reason;
  };

  std::string version = release_version();
  std::optional<std::uint64_t> seed;  ///< There is no seed if nothing could have been drawn.
  SettingList settings;
  std::vector<Failure> failures;

  /// Merges in the provenance of another pattern. A setting in which the two differ, as their r_max may, gets the value
  /// "varies".
  void add(const ResultProvenance& other);
};

/// Returns the options that the plan used, and no others, each with the value that it stood for. None is "auto". If the
/// plan has several functions, the function, the correction and the smoothing are lists that match.
SettingList resolved_settings(const Result& result);
SettingList resolved_settings(const EnvelopePlan& plan);

ResultProvenance provenance_of(const PatternResult& result);
ResultProvenance provenance_of(const ComparisonResult& result);

}  // namespace marklab
