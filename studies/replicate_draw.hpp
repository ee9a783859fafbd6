#pragma once

// Draws the samples of one replicate, and turns them into the pattern or the experiment that a variant analyses. All
// variants of a cell share one draw.

#include "inference/groups/comparison.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// One draw of a cell. It has a single sample, or in an experiment a sample for each pattern of each subject.
struct ReplicateDraw {
  std::vector<Sample> samples;
  Experiment layout;  ///< The layout has the groups and subjects of an experiment, but no patterns.
};

ReplicateDraw draw_samples(const CellSetup& setup, const RandomStream& stream, const Progress& progress);

/// Returns a sample with the marks, intensity and zones that a variant tests. Throws Untestable if a point's zone
/// is not a number.
Pattern pattern_for(const Sample& sample, const Model& model, const Variant& variant);

/// If the variant's unit is the pattern, each pattern becomes a subject of its own.
Experiment experiment_for(const ReplicateDraw& drawn, const CellSetup& setup, const Variant& variant);

/// Joins all samples into one. For an experiment it adds three variables: group, subject and pattern.
Sample pooled(const ReplicateDraw& drawn);

}  // namespace marklab
