#pragma once

// Draws and analyses one replicate of a study. Its random streams follow from the seed, the scenario's name, the
// parameters' values and the replicate's number alone, so any replicate can be computed again by itself.

#include "present/pattern_result.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// Returns a replicate's points, with the columns `mark`, any `null_mark`, and the model's own columns.
Pattern draw_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, const Progress& progress = {});

/// Draws a replicate, and makes the tests that the record lacks. A test that cannot be made is recorded as a failure.
/// `progress` may throw to stop the work.
Record complete_replicate(const Study& study, Record record, const Progress& progress = {});

inline Record run_replicate(const Study& study, std::size_t cell, std::uint32_t replicate,
                            const Progress& progress = {}) {
  return complete_replicate(study, {static_cast<std::uint32_t>(cell), replicate}, progress);
}

/// Whether a variant is marklab's own analysis of one whole pattern, and not a script, a local test or a comparison.
inline bool has_envelopes(const Variant& variant) {
  return !variant.script && (variant.plan.purpose == Purpose::kTest || variant.plan.purpose == Purpose::kCurves);
}

/// Computes a replicate's tests again, with their envelopes, for a variant that `has_envelopes`. Throws Untestable if
/// no test can be made.
PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant);

}  // namespace marklab
