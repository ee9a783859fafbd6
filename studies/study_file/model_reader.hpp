#pragma once

// Turns a scenario of a study file into a model that can be drawn from: its space, fields, process, columns and marks.
// Each value that is read is also recorded in a JSON tree, `resolved`, which later tells whether a study has changed.
// The functions that read throw InputError, with the line of the study file. Those that read processes and scripts are
// defined in process_reader.cpp.

#include <functional>
#include <nlohmann/json.hpp>
#include <set>

#include "io/geometry/raster_covariate.hpp"
#include "io/patterns/dataset.hpp"
#include "simulate/model.hpp"
#include "studies/scripts/script.hpp"
#include "studies/study_file/process_types.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// Returns the keys that may accompany `window` or `network`, in a study or in a scenario.
const std::vector<std::string>& region_keys();

/// Spaces, data files, fields and processes are costly to prepare, so cells that describe one alike share it. The
/// study's node and `scripts` must outlive the reader.
class ModelReader {
 public:
  ModelReader(const YamlNode& study, Misreadings misreadings, FileReader read_file, Scripts& scripts)
      : study_(study), misreadings_(misreadings), read_file_(std::move(read_file)), scripts_(scripts) {}

  /// Returns the names of the subsets into which `by` splits the scenario's file of fixed locations. Any other scenario
  /// has one subset with an empty name. These are not the groups of an experiment.
  std::vector<std::string> subset_names(const YamlNode& scenario, const Parameters& parameters);

  /// Returns the model of one cell, and records in `resolved` all that the model depends on. `subset` is an index into
  /// the result of `groups`. In an experiment, `example_draws` has a value for each of the `subject_draws`, with which
  /// the process is checked.
  Model read(const YamlNode& scenario, std::size_t subset, const Parameters& parameters, nlohmann::json& resolved,
             const Parameters& example_draws = {});

  /// Reads the script that `key` names, which must define `function`. The script is not started. Its `script_timeout`
  /// is taken from beside that key, or else from the scenario, or else from the study.
  ScriptUse read_script(ResolvedMap owner, const std::string& key, const std::string& function, const SpacePtr& space,
                        const YamlNode& scenario);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] Misreadings misreadings() const { return misreadings_; }

 private:
  struct FixedLocations {
    std::shared_ptr<const Table> table;
    std::vector<Dataset> patterns;  ///< Each subset of the file gives one pattern.
    nlohmann::json window;          ///< The window's resolved settings include the digests of its files.
  };

  RegionOptions region_options(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved) const;
  Region read_space(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved);
  const FixedLocations& read_fixed(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved);
  void warn(const std::vector<std::string>& notes);
  /// A field, a raster or a subject's draw, which formulas can use besides the coordinates.
  struct Field {
    const YamlNode* entry;
    Model::Source source;
  };
  using Fields = std::vector<Field>;

  /// What a process needs to know of its scenario.
  struct ProcessContext {
    const YamlNode& scenario;
    SpacePtr space;
    Fields fields;
    std::string key;           ///< Cells with the same space and fields have the same key.
    Parameters example_draws;  ///< Each of a subject's draws is also in `fields`, with a null field.
  };

  Fields read_fields(ResolvedMap scenario, const Box& box);
  /// Adds the study's rasters and the scenario's own. `system` is the reference system of the space.
  void add_rasters(ResolvedMap scenario, const Space& space, const std::string& system, Fields& fields);
  std::shared_ptr<const Process> read_process(ResolvedMap process, const ProcessContext& context);
  std::shared_ptr<const Process> read_formula_process(ResolvedMap process, const ProcessType& type,
                                                      const ProcessContext& context);

  /// Reads a file that the study names, and records a digest of its bytes, so that a changed file is a changed study.
  File data_file(const std::string& name, nlohmann::json& resolved);

  const YamlNode& study_;
  Misreadings misreadings_;
  FileReader read_file_;
  Scripts& scripts_;
  std::vector<std::string> warnings_;
  std::map<std::string, std::string> digests_;
  std::map<std::string, std::pair<Region, nlohmann::json>> regions_;
  std::map<std::string, FixedLocations> fixed_locations_;
  std::map<std::string, std::shared_ptr<const Process>> processes_;
  std::map<std::string, std::shared_ptr<const GaussianField>> fields_;
  std::map<std::string, std::pair<RasterCovariate, nlohmann::json>> rasters_;  ///< Each has its files' digests.
  std::set<std::pair<const RasterCovariate*, const Space*>> fitting_rasters_;
};

}  // namespace marklab
