#pragma once

#include <functional>
#include <nlohmann/json.hpp>

#include "io/patterns/dataset.hpp"
#include "simulate/model.hpp"
#include "studies/scripts/script.hpp"
#include "studies/study_file/process_types.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// The keys beside a window or a network, in a study or a scenario.
const std::vector<std::string>& region_keys();

/// Turns scenarios into models. What is costly to prepare is shared by all cells that describe it alike.
class ModelReader {
 public:
  ModelReader(const YamlNode& study, Misreadings misreadings, FileReader read_file, Scripts& scripts)
      : study_(study), misreadings_(misreadings), read_file_(std::move(read_file)), scripts_(scripts) {}

  /// The names of the groups into which a scenario parts its fixed locations; or else one empty name.
  std::vector<std::string> groups(const YamlNode& scenario, const Parameters& parameters);

  /// Notes in `resolved` all that the model depends on.
  Model read(const YamlNode& scenario, std::size_t group, const Parameters& parameters, nlohmann::json& resolved,
             const Parameters& trial_draws = {});

  /// The script that a key names. Its timeout stands beside it, or else in the scenario or the study.
  ScriptUse read_script(ResolvedMap owner, const std::string& key, const std::string& function, const SpacePtr& space,
                        const YamlNode& scenario);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] Misreadings misreadings() const { return misreadings_; }

 private:
  struct Fixed {
    std::shared_ptr<const Table> table;
    std::vector<Dataset> patterns;
    nlohmann::json window;  ///< As resolved, with its files.
  };

  RegionOptions region_options(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved) const;
  Region read_space(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved);
  const Fixed& read_fixed(const YamlNode& scenario, const Parameters& parameters, nlohmann::json& resolved);
  void warn(const std::vector<std::string>& notes);
  using Fields = std::vector<std::pair<std::string, std::shared_ptr<const GaussianField>>>;

  /// Where a process is drawn.
  struct Ground {
    const YamlNode& scenario;
    SpacePtr space;
    Fields fields;
    std::string key;         ///< The same for all cells that have this space and these fields.
    Parameters trial_draws;  ///< Of a subject, which stand among the fields.
  };

  Fields read_fields(ResolvedMap scenario, const Box& box);
  std::shared_ptr<const Process> read_process(ResolvedMap process, const Ground& ground);
  std::shared_ptr<const Process> read_formula_process(ResolvedMap process, const ProcessType& type,
                                                      const Ground& ground);
  File data_file(const std::string& name, nlohmann::json& resolved);

  const YamlNode& study_;
  Misreadings misreadings_;
  FileReader read_file_;
  Scripts& scripts_;
  std::vector<std::string> warnings_;
  std::map<std::string, std::string> digests_;
  std::map<std::string, std::pair<Region, nlohmann::json>> regions_;
  std::map<std::string, Fixed> tables_;
  std::map<std::string, std::shared_ptr<const Process>> processes_;
  std::map<std::string, std::shared_ptr<const GaussianField>> fields_;
};

}  // namespace marklab
