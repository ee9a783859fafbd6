#include "studies/study_file/variant.hpp"

#include <set>
#include <utility>

#include "core/base/text.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/groups/group_test.hpp"
#include "inference/nulls/null_model.hpp"
#include "inference/options/option_warnings.hpp"
#include "present/words/hypothesis.hpp"
#include "studies/extension.hpp"

namespace marklab {
namespace {

void apply_options(const YamlNode& options, const Parameters& parameters, Misreadings misreadings, Settings& settings) {
  std::set<const Option*> given;
  for (const YamlNode& entry : options.entries()) {
    if (entry.key() == "script_timeout" || (entry.key() == "script" && options.key() != "analysis")) continue;
    const Option& option = *at_place(entry.place(), [&] { return &find_option(entry.key()); });
    if (!given.insert(&option).second)
      misreadings.refuse(entry.complaint("this key is given twice, with - and with _. Remove one"));
    std::vector<std::string> parts;
    for (const YamlNode& item : option.kind == Option::Kind::kList ? entry.items() : std::vector{entry})
      parts.push_back(item.text());
    if (option.name == "against" && parts.size() > 1)
      entry.refuse("a variant takes one second mark. Give each a variant of its own");
    std::string text = join(parts, ",");
    const bool computed =
        std::any_of(parameters.begin(), parameters.end(),
                    [&](const auto& parameter) { return text.find(parameter.first) != std::string::npos; }) ||
        text.find_first_of("*/(") != std::string::npos;
    const std::set<std::string> rules{"auto", "nrd0", "cvl", "cvl-exact", "scott"};
    if (option.kind == Option::Kind::kNumber && computed && !rules.contains(text)) {
      text = fmt::format("{}", number_in(entry, parameters));
    }
    entry.check([&] { option.set(settings, text); });
  }
}

void check_categories(const Marks& marks, const Settings& settings) {
  if (!marks.is_categorical()) return;
  for (const Statistic& statistic : settings.statistics) {
    if (!statistic.type->takes_categories() && !null_model_of(settings).tests_residuals) {
      fail("{} holds text, such as {}, and {} needs numbers. Use equality or connection:A:B", marks.name,
           quote(marks.categories[0]), quote(statistic.name));
    }
    for (const std::string& name : statistic.categories) {
      if (std::count(marks.categories.begin(), marks.categories.end(), name) > 0) continue;
      fail("{} has no category {}. {}", marks.name, quote(name), suggest(name, marks.categories));
    }
  }
}

/// A list of formulas is a joint mark, by default a vector.
void settle_joint(const std::vector<Marks>& kinds, JointSettings& joint) {
  if (!joint.kind && !kinds.empty() && !kinds[0].components.empty()) joint.kind = Joint::kVector;
  for (const Marks& marks : kinds) {
    if (marks.components.empty() == joint.kind.has_value())
      fail("a joint mark is a list of formulas, and marks and null_marks are then both such lists");
    if (!joint.at.empty() && joint.kind && joint.at.size() != marks.components.size())
      fail("{} has {} formulas, and each needs one time", marks.name, marks.components.size());
  }
}

void check_unit(const Settings& settings, bool is_experiment) {
  if (!is_experiment && settings.unit != Unit::kSubject)
    fail("unit is for an experiment, and the scenario has no groups");
  if (is_experiment && (settings.local || settings.screen || settings.permutations == 0 ||
                        !null_model_of(settings).supports.comparisons))
    fail("an experiment is tested by permutations of its subjects, and takes no local, screen or null_model");
}

/// Notes, for each entry that sets an option, whether it has an effect on this variant.
void note_idle_options(const std::vector<const YamlNode*>& layers, const SettingsInUse& use,
                       VariantWarnings& warnings) {
  std::map<std::string, const YamlNode*> deciding;
  for (const YamlNode* layer : layers) {
    for (const YamlNode& entry : layer->entries()) {
      const std::string name = replace_all(entry.key(), "-", "_");
      const YamlNode* replaced = std::exchange(deciding[name], &entry);
      if (replaced != nullptr)
        warnings.note_use(*replaced,
                          describe_idle(name, "a scenario or a variant sets it again wherever it would count"));
    }
  }
  std::map<std::string, std::string> idle;
  for (IdleOption& option : idle_options(use)) idle[option.name] = std::move(option.warning);
  for (const auto& [name, entry] : deciding) warnings.note_use(*entry, idle[name]);
}

Variant read_analysis(const std::vector<const YamlNode*>& layers, const YamlNode& scenario,
                      const Parameters& parameters, VariantContext& context, Model& model) {
  Variant variant{.settings = context.defaults};
  Settings& settings = variant.settings;
  for (const YamlNode* layer : layers) apply_options(*layer, parameters, context.reader.misreadings(), settings);
  const auto culprit = [&](std::initializer_list<const char*> keys) -> const YamlNode& {
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
      for (const char* key : keys) {
        if (const YamlNode* entry = (*layer)->find(key)) return *entry;
      }
    }
    return scenario;
  };
  if (settings.permutations > 0)
    culprit({"permutations", "alpha"}).check([&] {
      require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
    });
  if (!settings.pairs.r_max) settings.pairs.r_max = model.space()->default_r_max(nullptr);
  const auto kinds = model.kinds_of_marks();
  const bool is_experiment = scenario.find("groups") != nullptr;
  const YamlNode* formulas = scenario.find("marks");
  (settings.joint.kind || formulas == nullptr ? culprit({"joint_at", "joint"}) : *formulas).check([&] {
    settle_joint(kinds, settings.joint);
  });
  culprit({"local", "against", "r_min", "function", "null_model", "statistic"}).check([&] {
    check_settings(settings);
  });
  culprit({"unit", "local", "null_model", "permutations"}).check([&] { check_unit(settings, is_experiment); });
  if (is_experiment) {
    std::vector<std::string> groups;
    for (const YamlNode& group : scenario.at("groups").entries()) groups.push_back(group.key());
    culprit({"reference"}).check([&] { contrasts_among(groups, settings.comparison.reference); });
    context.warnings.add(culprit({"alternative"}), doubt_about_direction(groups, settings));
  }
  if (!settings.against.empty())
    variant.against_variable = culprit({"against"}).check([&] { return model.require_numbers(settings.against); });
  if (kinds.empty() &&
      ((settings.permutations > 0 && !is_experiment) || settings.function == Function::kMarkCorrelation)) {
    scenario.refuse(
        "the key 'marks' is missing. Add it, or estimate a function of the points alone, with permutations: 0");
  }
  const Settings as_given = settings;
  settings.statistics = kinds.empty() ? std::vector<Statistic>() : statistics_for(settings, kinds[0].is_categorical());
  for (const Marks& marks : kinds) culprit({"statistic"}).check([&] { check_categories(marks, settings); });
  culprit({"correction", "intensity", "intensity_edge", "intensity_bandwidth"}).check([&] {
    settings_in(*model.space(), settings);
  });
  culprit({"null_model"}).check([&] { require_offered(*model.space(), null_model_of(settings)); });
  culprit({"intensity"}).check([&] {
    if (settings.intensity.method == IntensityMethod::kKnown) {
      if (!model.process().intensity) fail("this process has no known intensity. Use kernel, voronoi or column:NAME");
      variant.intensity_variable = model.require("intensity");
    } else if (settings.intensity.method == IntensityMethod::kColumn) {
      variant.intensity_variable = model.require_numbers(settings.intensity.column);
    }
  });
  if (null_model_of(settings).needs_strata) {
    variant.stratum_variable = culprit({"null_model"}).check([&] { return model.require(settings.stratum_column); });
  }
  const SettingsInUse use{as_given, *model.space(), is_experiment ? Task::kComparison : Task::kAnalysis, !kinds.empty(),
                          true};
  note_idle_options(layers, use, context.warnings);
  if (!settings.as_revision_2)
    context.warnings.add(culprit({"intensity", "intensity_bandwidth", "intensity_edge", "leave_one_out"}),
                         doubt_about_normalisation(use));
  return variant;
}

}  // namespace

Variant read_variant(VariantContext& context, const YamlNode& scenario, const YamlNode* entry,
                     const Parameters& parameters, Model& model, nlohmann::json& resolved) {
  const YamlNode& study = context.study;
  ModelReader& reader = context.reader;
  if (entry != nullptr && entry->find("script") != nullptr) {
    entry->allow({"script", "script_timeout", "alpha"});
    Variant variant{entry->key()};
    variant.script = reader.read_script({*entry, parameters, resolved}, "script", "test", model.space(), scenario);
    variant.columns = model.require_columns();
    for (const YamlNode* layer : {study.find("analysis"), scenario.find("analysis"), entry}) {
      if (layer == nullptr) continue;
      apply_options(*layer, parameters, reader.misreadings(), variant.settings);
      if (const YamlNode* alpha = layer->find("alpha")) context.warnings.note_use(*alpha, "");
    }
    resolved["alpha"] = variant.settings.envelope.alpha;
    return variant;
  }
  std::vector layers{study.find("analysis"), scenario.find("analysis"), entry};
  std::erase(layers, nullptr);
  Variant variant = read_analysis(layers, scenario, parameters, context, model);
  variant.name = entry != nullptr ? entry->key() : "default";
  const Settings settings = settings_in(*model.space(), variant.settings);
  for (const Option& option : analysis_options()) {
    if (!option.is_later || option.get(variant.settings) != option.get(context.defaults))
      resolved[option.name] = option.get(settings);
  }
  if (scenario.find("groups") != nullptr) resolved["group_null"] = name_of(settings.comparison.null);
  Settings unnamed = variant.settings;
  unnamed.normalisation.reset();
  resolved[kAutomaticNormalisation] = find_option("normalisation").get(settings_in(*model.space(), unnamed));
  return variant;
}

}  // namespace marklab
