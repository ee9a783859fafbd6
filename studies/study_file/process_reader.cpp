// The part of ModelReader that reads a scenario's `process`, and the scripts that a study names. A process whose
// intensity uses a field or a subject's draw is made anew for each pattern. Any other is made once.

#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/parse.hpp"
#include "studies/study_file/model_reader.hpp"

namespace marklab {
namespace {

/// Runs `work`, and puts `place` in front of an input error, which stops the study. Unlike `at_place`, it lets
/// Untestable pass unchanged, because that fails only one replicate.
template <class Work>
auto naming_place(const std::string& place, const Work& work) {
  try {
    return work();
  } catch (const Untestable&) {
    throw;
  } catch (const InputError& error) {
    fail("{}: {}", place, error.what());
  }
}

Process with_place_in_errors(const std::string& place, Process process) {
  process.draw = [place, draw = process.draw](const RandomStream& stream) {
    return naming_place(place, [&] { return draw(stream); });
  };
  return process;
}

}  // namespace

ScriptUse ModelReader::read_script(ResolvedMap owner, const std::string& key, const std::string& function,
                                   const SpacePtr& space, const YamlNode& scenario) {
  const YamlNode& node = owner.node.at(key);
  for (const char* taken : {"seed", "window"}) {
    if (owner.parameters.contains(taken))
      node.refuse(fmt::format(
          "marklab passes a value named {} to every script, so no parameter can have that name. Rename the parameter",
          taken));
  }
  ScriptUse use{
      scripts_.add(node.as([&](const std::string& name) { return data_file(name, owner.resolved); }), function),
      owner.parameters, space};
  for (const YamlNode* layer : {&study_, study_.find("analysis"), &scenario, scenario.find("analysis"), &owner.node}) {
    if (const YamlNode* timeout = layer != nullptr ? layer->find("script_timeout") : nullptr)
      use.timeout = timeout->as(parse_positive);
  }
  return use;
}

std::shared_ptr<const Process> ModelReader::read_formula_process(ResolvedMap process, const ProcessType& type,
                                                                 const ProcessContext& context) {
  auto keys = type.keys;
  keys.insert(keys.end(), {"type", "points"});
  process.node.allow(keys);
  const auto points = process.whole("points", 1, static_cast<std::uint64_t>(kMostExpectedPoints));
  auto variables = axis_names(context.space->kind().axes);
  const std::size_t first = variables.size();
  auto covariates = context.space->covariates();
  const std::size_t first_field = covariates.size();
  for (const auto& [entry, source] : context.fields) {
    const auto* raster = std::get_if<Covariate>(&source);
    covariates.push_back(raster != nullptr ? *raster : Covariate{entry->key()});
  }
  for (const Covariate& covariate : covariates) variables.push_back(covariate.name);

  const std::string& key = type.keys[0];
  const bool is_flat = points && process.node.find(key) == nullptr;
  IntensityFormula intensity = is_flat ? Formula("1", {}) : process.formula(key, variables, false);
  intensity.points = points;
  bool uses_fields = false;
  std::vector<std::string> used;
  for (std::size_t k = 0; k < covariates.size(); ++k) {
    if (!intensity.formula.uses(first + k)) continue;
    intensity.covariates.emplace_back(first + k, covariates[k]);
    uses_fields = uses_fields || !covariates[k].value;
    if (k < first_field) continue;
    used.push_back(covariates[k].name);
    if (std::holds_alternative<Covariance>(context.fields[k - first_field].source))
      process.node.at(key).refuse(fmt::format(
          "the field {} has grid: points, so it is drawn only after the points. Give it a grid, or leave it out here",
          quote(covariates[k].name)));
  }
  const auto make = [=, read = type.read(process, context.space),
                     place =
                         (is_flat ? process.node : process.node.at(key)).place()](const ReplicateContext& occasion) {
    IntensityFormula own = intensity;
    for (auto& [index, covariate] : own.covariates) {
      if (!covariate.value) covariate = occasion.field(covariate.name);
    }
    return with_place_in_errors(place, naming_place(place, [&] { return read(own); }));
  };
  auto& known = processes_[context.key + process.resolved.dump()];
  if (known) return known;
  // The process is made once with an example of each field, which finds most faults before the study runs.
  const auto example_field = [&](const std::string& name) {
    const auto& field = std::get<std::shared_ptr<const GaussianField>>(
        std::find_if(context.fields.begin(), context.fields.end(), [&](const Field& each) {
          return each.entry->key() == name;
        })->source);
    return field ? field->surface(RandomStream(0).child(name)) : flat_covariate(name, context.example_draws.at(name));
  };
  Process made = make({.field = example_field});
  made.covariates = used;
  if (uses_fields) made.given = make;
  return known = std::make_shared<const Process>(std::move(made));
}

std::shared_ptr<const Process> ModelReader::read_process(ResolvedMap process, const ProcessContext& context) {
  const std::string type = process_type(process);
  if (type == "fixed") process.node.refuse("fixed locations cannot be a part of a union");
  if (type == "script") {
    process.node.allow({"type", "file", "script_timeout"});
    return std::make_shared<const Process>(
        read_script(process, "file", "draw", context.space, context.scenario).process());
  }
  if (type != "union") return read_formula_process(process, entry_named(process_types(), type), context);
  process.node.allow({"type", "parts"});
  std::vector<std::pair<std::string, std::shared_ptr<const Process>>> parts;
  for (const YamlNode& entry : process.node.at("parts").entries()) {
    parts.emplace_back(entry.key(), read_process(process["parts"][entry.key()], context));
    process.resolved["order"].push_back(entry.key());
  }
  if (parts.empty())
    process.node.at("parts").refuse("name at least one process, as in {oak: {type: poisson, intensity: 100}}");
  return std::make_shared<const Process>(union_process(parts));
}

}  // namespace marklab
