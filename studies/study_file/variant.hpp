#pragma once

#include "core/settings.hpp"
#include "studies/study_file/model_reader.hpp"
#include "studies/study_file/variant_warnings.hpp"

namespace marklab {

/// One way to analyse a cell's patterns.
struct Variant {
  std::string name;
  Settings settings;  ///< With the statistics and r_max, and without the space's other defaults.
  std::optional<std::size_t> intensity_variable;
  std::optional<std::size_t> stratum_variable;
  std::optional<ScriptUse> script;   ///< In place of all that.
  std::vector<std::size_t> columns;  ///< The variables that it gets.
  std::optional<std::size_t> against_variable;
};

/// What all variants of a study share while it is read.
struct VariantContext {
  const YamlNode& study;
  ModelReader& reader;
  Settings defaults;
  VariantWarnings warnings;
};

/// The study's options, then the scenario's, then those of the entry, if the study has variants. Notes them in
/// `resolved`.
Variant read_variant(VariantContext& context, const YamlNode& scenario, const YamlNode* entry,
                     const Parameters& parameters, Model& model, nlohmann::json& resolved);

}  // namespace marklab
