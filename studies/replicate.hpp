#pragma once

#include "present/pattern_result.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// A replicate's points, with the columns `mark`, any `null_mark`, and the model's own. Its streams follow from the
/// seed, the scenario's name, the parameters' values and the replicate alone.
Pattern draw_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, const Progress& progress = {});

/// Draws a replicate, and makes the tests that the record lacks. `progress` may throw to stop it.
Record complete_replicate(const Study& study, Record record, const Progress& progress = {});

inline Record run_replicate(const Study& study, std::size_t cell, std::uint32_t replicate,
                            const Progress& progress = {}) {
  return complete_replicate(study, {static_cast<std::uint32_t>(cell), replicate}, progress);
}

/// Whether a variant is marklab's own analysis of one whole pattern, and not a script, a local test or a comparison.
inline bool has_envelopes(const Variant& variant) {
  return !variant.script && (variant.plan.purpose == Purpose::kTest || variant.plan.purpose == Purpose::kCurves);
}

/// The same tests in full, for a variant that has envelopes. Throws Untestable if the replicate has none.
PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant);

}  // namespace marklab
