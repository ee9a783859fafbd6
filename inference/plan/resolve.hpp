#pragma once

// `resolve` is the only place where a default that depends on the data or on another option is filled in. Commands,
// library calls and studies all go through it, so they cannot disagree.

#include <span>

#include "core/pattern.hpp"
#include "inference/plan/plan.hpp"
#include "inference/plan/refusals.hpp"

namespace marklab {

/// All that a plan may depend on, apart from the options. It says nothing of the points, so one plan serves all the
/// replicates of a study and all the patterns of a comparison.
struct DataShape {
  const Space& space;
  bool has_numbers = false;     ///< Whether any mark holds numbers.
  bool has_categories = false;  ///< Whether any mark holds categories.
  bool has_blocks = false;      ///< Whether the subjects of a comparison are in blocks.
  /// A study fixes r_max from the space alone, so that all its replicates have the same distances.
  bool is_study = false;

  [[nodiscard]] bool has_marks() const { return has_numbers || has_categories; }
};

/// Returns the shape of one or more patterns, whose spaces must be of one kind.
DataShape shape_of(std::span<const Pattern> patterns, bool has_blocks = false);
inline DataShape shape_of(const Pattern& pattern) { return shape_of({&pattern, 1}); }

/// Turns options into the plan for data of this shape. Throws OptionError if they cannot go together or in this space.
Plan resolve(const AnalysisOptions& options, Purpose purpose, const DataShape& data);

}  // namespace marklab
