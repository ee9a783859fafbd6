#pragma once

// Reads one variant of a study, and resolves its options into a plan for one cell. An option can be set by the study,
// by the scenario or by the variant, and the last of these wins.

#include "core/choices.hpp"
#include "inference/plan/resolve.hpp"
#include "studies/study_file/model_reader.hpp"
#include "studies/study_file/variant_warnings.hpp"

namespace marklab {

/// One way to analyse a cell's patterns: by a plan of marklab's, or by the user's script.
struct Variant {
  std::string name;
  AnalysisOptions options;
  Plan plan;  ///< A script's plan has nothing but the level of the test.

  // These are the places, among the variables of a sample, of the columns that the options name.
  std::optional<std::size_t> intensity_variable;
  std::optional<std::size_t> zone_variable;
  std::optional<std::size_t> against_variable;

  std::vector<std::string> surfaces;  ///< The fields and rasters that the intensity is given by, or fitted to.
  std::optional<ScriptUse> script;
  std::vector<std::size_t> columns;  ///< The variables that the script is given.
};

/// What all variants of a study share while it is read.
struct VariantContext {
  const YamlNode& study;
  ModelReader& reader;
  bool as_revision_2;
  VariantWarnings warnings;
};

/// Returns the shape of the patterns that a model draws. The marks decide the default statistics, and the null marks
/// get the same, so that the two can be set side by side.
DataShape shape_of(const Model& model);

/// Reads the study's options, then the scenario's, and then those of the entry, if the study has variants. It writes
/// the plan's settings into `resolved`. Throws InputError, which names the entry at fault.
Variant read_variant(VariantContext& context, const YamlNode& scenario, const YamlNode* entry,
                     const Parameters& parameters, Model& model, nlohmann::json& resolved);

}  // namespace marklab
