#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/choices.hpp"
#include "simulate/model.hpp"
#include "studies/design.hpp"
#include "studies/study_file/experiment_groups.hpp"
#include "studies/study_file/variant.hpp"

namespace marklab {

struct CellSetup {
  Model model;
  std::vector<Variant> variants;
  /// If a replicate is a whole experiment, its groups, each with its model. `model` is then the first one's.
  std::vector<std::pair<ExperimentGroup, Model>> groups;
};

/// A study that has been checked throughout, and is ready to run.
struct Study {
  StudySource source;
  Design design;
  std::vector<CellSetup> cells;
  std::vector<std::string> sbatch_options;
  std::optional<std::uint32_t> max_running;  ///< Shards at once.
  std::vector<std::string> warnings;
  std::shared_ptr<Scripts> scripts = std::make_shared<Scripts>();
};

struct Overrides {
  std::optional<std::uint32_t> replicates;
  std::optional<std::uint64_t> seed;
  std::string searched;  ///< A parameter that has these values in place of its own.
  std::vector<double> values;
  /// If this is set, the study is read with the defaults and the faults of results revision 2.
  bool as_revision_2 = false;
};

/// Data files are found relative to the study file.
Study load_study(const std::string& path, const Overrides& overrides = {});

/// From a source that holds its data files.
Study read_study(const StudySource& source);

/// The study of a results file, as it was computed.
Study restore_study(const StudySource& source, const Design& stored);

}  // namespace marklab
