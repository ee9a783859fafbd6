#pragma once

#include "inference/groups/comparison.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// One draw of a cell: a sample, or for an experiment one for each pattern of each subject.
struct ReplicateDraw {
  std::vector<Sample> samples;
  Experiment layout;  ///< Without patterns.
};

ReplicateDraw draw_samples(const CellSetup& setup, const RandomStream& stream, const Progress& progress);

/// A sample as a variant tests it.
Pattern pattern_for(const Sample& sample, const Model& model, const Variant& variant);

Experiment experiment_for(const ReplicateDraw& drawn, const CellSetup& setup, const Variant& variant);

/// All samples as one. An experiment's has three more variables: group, subject and pattern.
Sample pooled(const ReplicateDraw& drawn);

}  // namespace marklab
