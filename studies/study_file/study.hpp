#pragma once

// Reads a study file into a Study, with the models and plans of all its cells. Faults in the file are found here,
// before any replicate is run, and are thrown as InputError.

#include <optional>
#include <string>
#include <vector>

#include "core/choices.hpp"
#include "simulate/model.hpp"
#include "studies/design.hpp"
#include "studies/study_file/experiment_groups.hpp"
#include "studies/study_file/variant.hpp"

namespace marklab {

/// What is needed to draw and analyse the replicates of one cell.
struct CellSetup {
  Model model;
  std::vector<Variant> variants;
  /// If a replicate is a whole experiment, these are its groups, each with its model. `model` is then the model of the
  /// first group.
  std::vector<std::pair<ExperimentGroup, Model>> groups;
  std::size_t scenario_entry = 0;  ///< The place of the cell's scenario in the study file's list.
};

/// A study that has been checked throughout, and is ready to run.
struct Study {
  StudySource source;
  Design design;
  std::vector<CellSetup> cells;
  std::vector<std::string> sbatch_options;
  std::optional<std::uint32_t> max_running;  ///< At most this many shards may run at once.
  std::vector<std::string> warnings;
  std::shared_ptr<Scripts> scripts;
  bool was_misread = false;  ///< Whether `restore_study` repeated a misreading. The last warning then says so.
};

/// Values that replace what the study file says.
struct Overrides {
  std::optional<std::uint32_t> replicates;
  std::optional<std::uint64_t> seed;
  std::string searched;  ///< If this names a parameter, `values` replace the values that the file gives it.
  std::vector<double> values;
  /// If this is set, the study is read with the defaults and the faults of results revision 2.
  bool as_revision_2 = false;
};

/// Reads a study file. Its data files are found relative to it, and are copied into the source of the study.
Study load_study(const std::string& path, const Overrides& overrides = {});

/// Reads a study from a source that already holds its data files.
Study read_study(const StudySource& source);

/// Returns the study of a results file, as it was computed. If the release that computed it misread the study file, the
/// misreading is repeated, with a warning.
Study restore_study(const StudySource& source, const Design& stored);

}  // namespace marklab
