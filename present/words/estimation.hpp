#pragma once

// The part of a methods paragraph that says how the curves were estimated. Every command uses it, and it tells only of
// what was computed. A report lists the references that these sentences cite, from present/words/references.cpp.

#include <string>
#include <vector>

#include "inference/analysis.hpp"

namespace marklab {

struct Estimation {
  /// The space's defaults must already have been filled into the settings, by `settings_in`.
  const Settings& settings;
  const SpaceKind& space;
  const std::vector<EstimatedFunction>& functions;
  const std::vector<double>& r;
  bool has_marks;
  /// The bandwidth is NaN if each of several patterns has its own.
  double intensity_bandwidth;
  /// These words follow "Curves were estimated", as "from 1200 pairs" does.
  std::string source;
};

std::vector<std::string> describe_estimation(const Estimation& estimation);

/// Names the envelope test, as in "a two-sided global rank envelope (Myllymäki et al. 2017)".
std::string describe_envelope(const EnvelopeSettings& settings);

/// Returns a sentence if short distances were left out of the test, and otherwise nothing.
std::vector<std::string> describe_tested_distances(const EnvelopeSettings& settings);

}  // namespace marklab
