#include "studies/study_file/variant.hpp"

#include <set>
#include <utility>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/intensity/surface.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/groups/comparison_doubts.hpp"
#include "inference/groups/group_test.hpp"
#include "inference/nulls/matched_runs.hpp"
#include "inference/nulls/null_model.hpp"
#include "inference/plan/resolve.hpp"
#include "present/words/doubts.hpp"
#include "present/words/plan_warnings.hpp"
#include "studies/extension.hpp"

namespace marklab {
namespace {

void apply_options(const YamlNode& layer, const Parameters& parameters, Misreadings misreadings,
                   AnalysisOptions& options) {
  std::set<const OptionSpec*> given;
  for (const YamlNode& entry : layer.entries()) {
    if (entry.key() == "script_timeout" || (entry.key() == "script" && layer.key() != "analysis")) continue;
    const OptionSpec& option = *at_place(entry.place(), [&] { return &option_named(entry.key()); });
    if (!given.insert(&option).second)
      misreadings.refuse(
          entry.complaint("this key is given twice, with - and with _ or under another name. Remove one"));
    std::vector<std::string> parts;
    for (const YamlNode& item : option.kind == OptionSpec::Kind::kList ? entry.items() : std::vector{entry})
      parts.push_back(item.text());
    if (option.name == "against" && parts.size() > 1)
      entry.refuse("a variant takes one second mark. To try several, give each of them a variant of its own");
    std::string text = join(parts, ",");
    const bool computed =
        std::any_of(parameters.begin(), parameters.end(),
                    [&](const auto& parameter) { return text.find(parameter.first) != std::string::npos; }) ||
        text.find_first_of("*/(") != std::string::npos;
    const std::set<std::string> rules{"auto", "nrd0", "cvl", "cvl-exact", "scott"};
    if (option.kind == OptionSpec::Kind::kNumber && computed && !rules.contains(text)) {
      text = fmt::format("{}", number_in(entry, parameters));
    }
    entry.check([&] { option.set(options, text); });
  }
}

void check_categories(const Marks& marks, const Plan& plan) {
  if (!marks.is_categorical()) return;
  for (const Statistic& statistic : plan.statistics_for(MarkKind::kCategories)) {
    if (!statistic.type->takes_categories() && !plan.null.model->tests_residuals) {
      fail("{} holds text, such as {}, and {} needs numbers. Use equality or connection:A:B", marks.name,
           quote(marks.categories[0]), quote(statistic.name));
    }
    for (const std::string& name : statistic.categories) {
      if (std::count(marks.categories.begin(), marks.categories.end(), name) > 0) continue;
      fail("{} has no category {}. {}", marks.name, quote(name), suggest(name, marks.categories));
    }
  }
}

/// To give a list of formulas is how a study asks for a joint mark, which is a vector unless `joint` says otherwise.
void settle_joint(const std::vector<Marks>& kinds, AnalysisOptions& options) {
  if (!options.joint && !kinds.empty() && !kinds[0].components.empty()) options.joint = Joint::kVector;
  for (const Marks& marks : kinds) {
    if (marks.components.empty() == options.joint.has_value())
      fail("a joint mark is a list of formulas. To test one, write both marks and null_marks as such lists");
    if (!options.joint_at.empty() && options.joint && options.joint_at.size() != marks.components.size())
      fail("{} has {} formulas, and joint_at needs one time for each of them", marks.name, marks.components.size());
  }
}

void check_unit(const AnalysisOptions& options, bool is_experiment) {
  if (!is_experiment && options.unit != Unit::kSubject)
    fail("unit is for an experiment, and the scenario has no groups");
  if (is_experiment &&
      (options.local || options.screen || options.permutations == 0 || !options.null_model.model->supports.comparisons))
    fail("an experiment is tested by permutations of its subjects, and takes no local, screen or null_model");
}

Purpose purpose_of(const AnalysisOptions& options, bool is_experiment) {
  if (is_experiment) return Purpose::kComparison;
  if (options.local) return Purpose::kLocalTest;
  return options.permutations > 0 ? Purpose::kTest : Purpose::kCurves;
}

/// The maps that set a variant's options: the study's, the scenario's and the variant's own. A later map overrides.
struct OptionLayers {
  std::vector<const YamlNode*> maps;
  const YamlNode& scenario;

  /// Returns the entry to blame for an error: the last that sets one of these options, or else the scenario.
  [[nodiscard]] const YamlNode& culprit(const std::vector<std::string>& options) const {
    for (auto map = maps.rbegin(); map != maps.rend(); ++map) {
      for (const std::string& option : options) {
        if (const YamlNode* entry = (*map)->find(option)) return *entry;
        const std::string& other_name = option_named(option).other_name;
        if (const YamlNode* entry = other_name.empty() ? nullptr : (*map)->find(other_name)) return *entry;
      }
    }
    return scenario;
  }
};

/// Notes, for each entry that sets an option, whether it has an effect on this variant.
void note_unused_options(const OptionLayers& layers, const Plan& plan, VariantWarnings& warnings) {
  std::map<std::string, const YamlNode*> deciding;
  for (const YamlNode* layer : layers.maps) {
    for (const YamlNode& entry : layer->entries()) {
      const bool is_option = entry.key() != "script_timeout" && entry.key() != "script";
      const std::string name = is_option ? option_named(entry.key()).name : entry.key();
      const YamlNode* replaced = std::exchange(deciding[name], &entry);
      if (replaced != nullptr)
        warnings.note_use(*replaced,
                          describe_unused(name, "a scenario or a variant sets it again wherever it would count"));
    }
  }
  std::map<std::string, std::string> unused;
  for (const UnusedOption& option : plan.unused_options) unused[option.name] = describe(option);
  for (const auto& [name, entry] : deciding) warnings.note_use(*entry, unused[name]);
}

/// Returns the fields and rasters that the intensity needs at every place.
std::vector<std::string> surfaces_for(const Variant& variant, const Model& model) {
  const IntensityChoice& intensity = variant.options.intensity;
  const Plan& plan = variant.plan;
  std::vector<std::string> names = model.surface_names();
  if (intensity.method == IntensityMethod::kModel) {
    std::vector<std::string> known = names;
    for (const Covariate& covariate : model.space()->covariates()) known.push_back(covariate.name);
    const auto terms = parse_terms({intensity.terms}, *model.space(), known);
    const std::size_t axes = model.space()->kind().axes;
    std::vector<std::string> used;
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (std::any_of(terms.begin(), terms.end(), [&](const Formula& term) { return term.uses(axes + k); }))
        used.push_back(names[k]);
    }
    return used;
  }
  if (!plan.is_of_points() || (!plan.intensity && !plan.null.surface)) return {};
  const auto wanted =
      intensity.method == IntensityMethod::kKnown ? model.process().covariates : std::vector{intensity.column};
  std::erase_if(names, [&](const std::string& name) { return std::count(wanted.begin(), wanted.end(), name) == 0; });
  if (names.empty() && intensity.method == IntensityMethod::kColumn && plan.is_tested())
    fail(
        "the column {} has values only at the points, and the null model draws points at other places. For the "
        "intensity, use known, a raster or a model",
        quote(intensity.column));
  return names;
}

/// Returns the variable that gives the zones, or nothing if the points are matched on the total of a joint mark.
std::optional<std::size_t> find_zones(const NullChoice& null, Model& model) {
  if (!null.model->matches_sizes) return model.require(null.column);
  const auto& names = model.variables();
  if (null.column != kTotalOfMarks || std::count(names.begin(), names.end(), null.column) > 0)
    return model.require_numbers(null.column);
  // The marks and the null marks share their shuffles, so they cannot each have a total of their own.
  const std::vector<Marks> kinds = model.kinds_of_marks();
  if (kinds.size() != 1 || kinds[0].components.size() < 2)
    fail(
        "matched:total needs to know what to add up. Draw the counts under columns, and give their sum there too, as "
        "in total: a + b + c");
  return std::nullopt;
}

/// Finds the model's variables that the options name.
void find_variables(const OptionLayers& layers, Model& model, Variant& variant) {
  const AnalysisOptions& options = variant.options;
  if (!options.against.empty())
    variant.against_variable =
        layers.culprit({"against"}).check([&] { return model.require_numbers(options.against); });
  layers.culprit({"intensity"}).check([&] {
    if (options.intensity.method == IntensityMethod::kKnown) {
      if (!model.process().intensity) fail("this process has no known intensity. Choose another, such as model:x,y");
      variant.intensity_variable = model.require("intensity");
    } else if (options.intensity.method == IntensityMethod::kColumn) {
      variant.intensity_variable = model.require_numbers(options.intensity.column);
    }
    variant.surfaces = surfaces_for(variant, model);
    for (const std::string& name : variant.surfaces) model.require_surface(name);
  });
  if (options.null_model.model->needs_zones)
    variant.zone_variable = layers.culprit({"null_model"}).check([&] { return find_zones(options.null_model, model); });
}

void check_groups(const OptionLayers& layers, const Plan& plan, VariantWarnings& warnings) {
  std::vector<std::string> groups;
  for (const YamlNode& group : layers.scenario.at("groups").entries()) groups.push_back(group.key());
  layers.culprit({"reference"}).check([&] { contrasts_among(groups, plan.comparison.reference); });
  if (const auto doubt = doubt_about_direction(groups, plan))
    warnings.add(layers.culprit({"alternative"}), describe(*doubt));
}

void plan_variant(const OptionLayers& layers, Model& model, Variant& variant, VariantWarnings& warnings) {
  AnalysisOptions& options = variant.options;
  const auto kinds = model.kinds_of_marks();
  const bool is_experiment = layers.scenario.find("groups") != nullptr;
  const YamlNode* formulas = layers.scenario.find("marks");
  (options.joint || formulas == nullptr ? layers.culprit({"joint_at", "joint"}) : *formulas).check([&] {
    settle_joint(kinds, options);
  });

  const bool lacks_function = options.function.empty() || options.function == std::vector{Function::kMarkCorrelation};
  if (kinds.empty() && !options.null_model.model->draws_points() &&
      ((options.permutations > 0 && !is_experiment) || lacks_function))
    layers.scenario.refuse(
        "the key 'marks' is missing. Add it, or test the points themselves with null_model: csr, or estimate a "
        "function of the points alone with permutations: 0");
  try {
    variant.plan = resolve(options, purpose_of(options, is_experiment), shape_of(model));
  } catch (const OptionError& error) {
    layers.culprit(error.options).refuse(error.what());
  }

  const Plan& plan = variant.plan;
  layers.culprit({"unit", "local", "null_model", "permutations"}).check([&] { check_unit(options, is_experiment); });
  if (is_experiment) check_groups(layers, plan, warnings);
  for (const Marks& marks : kinds) layers.culprit({"statistic"}).check([&] { check_categories(marks, plan); });
  find_variables(layers, model, variant);

  note_unused_options(layers, plan, warnings);
  if (plan.fell_back_to_local_normalisation)
    warnings.add(layers.culprit({"intensity", "intensity_bandwidth", "intensity_edge", "leave_one_out"}),
                 normalisation_warning(plan));
  if (const auto warning = warning_about_sums(plan)) warnings.add(layers.culprit({"intensity"}), *warning);
}

/// Writes the plan's settings as a results file stores them. They decide whether a later study may extend the file.
void store_settings(const Variant& variant, const Model& model, nlohmann::json& stored) {
  const Plan& plan = variant.plan;
  for (const Setting& setting : plan.settings) {
    if (setting.option->is_in_first_release || setting.is_changed) stored[setting.option->name] = setting.value;
  }
  if (plan.null.model->draws_points()) stored["function"] = plan.setting("function");
  if (plan.purpose == Purpose::kComparison) stored["group_null"] = plan.setting("group_null");
  AnalysisOptions unnamed = variant.options;
  unnamed.normalisation.reset();
  stored[kAutomaticNormalisation] = resolve(unnamed, plan.purpose, shape_of(model)).setting("normalisation");
}

}  // namespace

Variant read_variant(VariantContext& context, const YamlNode& scenario, const YamlNode* entry,
                     const Parameters& parameters, Model& model, nlohmann::json& resolved) {
  ModelReader& reader = context.reader;
  OptionLayers layers{{context.study.find("analysis"), scenario.find("analysis"), entry}, scenario};
  std::erase(layers.maps, nullptr);
  Variant variant{entry != nullptr ? entry->key() : "default"};
  variant.options.as_revision_2 = context.as_revision_2;
  if (entry != nullptr && entry->find("script") != nullptr) {
    entry->allow({"script", "script_timeout", "alpha"});
    variant.script = reader.read_script({*entry, parameters, resolved}, "script", "test", model.space(), scenario);
    variant.columns = model.require_columns();
  }
  for (const YamlNode* layer : layers.maps) apply_options(*layer, parameters, reader.misreadings(), variant.options);

  if (!variant.script) {
    plan_variant(layers, model, variant, context.warnings);
    store_settings(variant, model, resolved);
    return variant;
  }
  for (const YamlNode* layer : layers.maps) {
    if (const YamlNode* alpha = layer->find("alpha")) context.warnings.note_use(*alpha, "");
  }
  resolved["alpha"] = variant.plan.test.envelope.alpha = variant.options.alpha;
  return variant;
}

DataShape shape_of(const Model& model) {
  const auto kinds = model.kinds_of_marks();
  return {.space = *model.space(),
          .has_numbers = !kinds.empty() && !kinds[0].is_categorical(),
          .has_categories = !kinds.empty() && kinds[0].is_categorical(),
          .is_study = true};
}

}  // namespace marklab
