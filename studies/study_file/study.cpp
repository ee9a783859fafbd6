#include "studies/study_file/study.hpp"

#include <filesystem>
#include <set>

#include "core/analysis.hpp"
#include "core/base/text.hpp"
#include "core/formula/parser.hpp"
#include "io/options/options.hpp"
#include "io/wording/spelling.hpp"
#include "studies/study_file/model_reader.hpp"

namespace marklab {
namespace {

using nlohmann::json;

constexpr std::size_t kLargestStudyFile = 1U << 20U;
constexpr std::size_t kMostCells = 5'000;
constexpr std::size_t kMostRates = 40'000;
constexpr std::size_t kLargestDesign = 50'000'000;  // In bytes of scenarios.
constexpr double kMostPatterns = 1e9;

std::uint64_t whole_in(const YamlNode& node, std::uint64_t least, std::uint64_t most) {
  return node.as([&](const std::string& text) { return parse_whole(text, least, most); });
}

std::uint32_t read_replicates(const YamlNode& root) {
  const YamlNode* precision = root.find("precision");
  const YamlNode* count = root.find("replicates");
  if (precision == nullptr) return count != nullptr ? whole_in(*count, 1, kMostReplicates) : Design().replicates;
  if (count != nullptr) precision->refuse("give either precision or replicates, not both");
  const double error = number_in(*precision, {});
  if (error < 1e-4 || error > 0.25)
    precision->refuse("this is a rate's standard error, from 0.0001 to 0.25, such as 0.01");
  return static_cast<std::uint32_t>(std::ceil(0.25 / square(error) - 1e-6));  // A rate of 1/2 is the least precise.
}

/// Lists that YAML reads in another way than they may be meant.
void doubt_values(const YamlNode& list, std::vector<std::string>& warnings) {
  const auto items = list.items();
  const auto touching =
      std::count_if(items.begin(), items.end(), [](const YamlNode& item) { return item.touches_next(); });
  if (touching > 0 && static_cast<std::size_t>(touching) + 1 < items.size()) {
    warnings.push_back(list.complaint(fmt::format(
        "every comma parts two values, so there are {}. Write decimals with a point, and no marks for thousands.",
        items.size())));
  }
  for (const YamlNode& item : items) {
    const auto parts = split(replace_all(item.text(), " - ", " -"), ' ');
    if (parts.size() < 2 ||
        !std::all_of(parts.begin(), parts.end(), [](const std::string& part) { return parse_number(part); }))
      continue;
    warnings.push_back(
        item.complaint(quote(item.text()) + " is read as one value. Check the commas and the indentation."));
  }
}

/// Every combination of the parameters' values, the last one changing fastest.
std::vector<std::vector<double>> read_parameters(const YamlNode& root, Study& study, json& resolved) {
  Design& design = study.design;
  std::vector<std::vector<double>> combinations(1);
  if (root.find("parameters") == nullptr) return combinations;
  const std::set<std::string> taken{"x",         "y",          "pi",
                                    "intensity", "field",      "nn_distance",
                                    "scenario",  "variant",    "measure",
                                    "statistic", "weighting",  "replicates",
                                    "failed",    "rejected",   "rate",
                                    "mc_se",     "ci_low",     "ci_high",
                                    "missing",   "difference", "difference_se",
                                    "rate_id",   "published",  "published_agrees"};
  for (const YamlNode& entry : root.at("parameters").entries()) {
    if (!is_plain_name(entry.key())) entry.refuse("a parameter's name is a letter, then letters, digits, _ or .");
    if (taken.contains(entry.key())) entry.refuse("formulas or the summary use this name. Choose another");
    doubt_values(entry, study.warnings);
    std::vector<double> values;
    for (const YamlNode& item : entry.items()) values.push_back(number_in(item, {}) + 0.0);
    if (distinct(values).size() < values.size()) entry.refuse("a value is listed twice");
    if (combinations.size() * values.size() > kMostCells)
      entry.refuse(fmt::format("a study may have at most {} cells", kMostCells));
    std::vector<std::vector<double>> crossed;
    for (const auto& start : combinations) {
      for (const double value : values) crossed.emplace_back(start).push_back(value);
    }
    combinations = std::move(crossed);
    design.parameters.push_back(entry.key());
    resolved["parameters"][entry.key()] = values;
  }
  if (!design.parameters.empty()) resolved["parameters"]["(order)"] = design.parameters;
  return combinations;
}

void apply_options(const YamlNode& options, const Parameters& parameters, Misreadings misreadings, Settings& settings) {
  std::set<const Option*> given;
  for (const YamlNode& entry : options.entries()) {
    const Option& option = *at_place(entry.place(), [&] { return &find_option(entry.key()); });
    if (!given.insert(&option).second)
      misreadings.refuse(entry.complaint("this key is given twice, with - and with _. Remove one"));
    std::vector<std::string> parts;
    for (const YamlNode& item : option.kind == Option::Kind::kList ? entry.items() : std::vector{entry})
      parts.push_back(item.text());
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
    if (!statistic.type->takes_categories()) {
      fail("{} holds text, such as {}, and {} needs numbers. Use equality or connection:A:B", marks.name,
           quote(marks.categories[0]), quote(statistic.name));
    }
    for (const std::string& name : statistic.categories) {
      if (std::count(marks.categories.begin(), marks.categories.end(), name) > 0) continue;
      fail("{} has no category {}. {}", marks.name, quote(name), suggest(name, marks.categories));
    }
  }
}

/// The study's options, then the scenario's, then the variant's.
Variant read_variant(const std::vector<const YamlNode*>& layers, const YamlNode& scenario, const Parameters& parameters,
                     Misreadings misreadings, Model& model) {
  Variant variant;
  Settings& settings = variant.settings;
  for (const YamlNode* layer : layers) apply_options(*layer, parameters, misreadings, settings);
  const auto culprit = [&](std::initializer_list<const char*> keys) -> const YamlNode& {
    for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
      for (const char* key : keys) {
        if (const YamlNode* entry = (*layer)->find(key)) return *entry;
      }
    }
    return scenario;
  };
  culprit({"permutations", "alpha"}).check([&] {
    require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
  });
  culprit({"null_model", "statistic"}).check([&] { check_settings(settings); });
  const auto kinds = model.kinds_of_marks();
  settings.statistics = statistics_for(settings, kinds[0].is_categorical());
  for (const Marks& marks : kinds) culprit({"statistic"}).check([&] { check_categories(marks, settings); });
  if (!settings.pairs.r_max) settings.pairs.r_max = model.space()->default_r_max(nullptr);
  settings = culprit({"correction", "intensity", "intensity_edge", "intensity_bandwidth"}).check([&] {
    return settings_in(*model.space(), settings);
  });
  culprit({"intensity"}).check([&] {
    if (settings.intensity.method == IntensityMethod::kKnown) {
      if (!model.process().intensity)
        fail("fixed locations have no known intensity. Use kernel, voronoi or column:NAME");
      variant.intensity_variable = model.require("intensity");
    } else if (settings.intensity.method == IntensityMethod::kColumn) {
      variant.intensity_variable = model.require_numbers(settings.intensity.column);
    }
  });
  if (null_model_of(settings).needs_groups) {
    variant.group_variable = culprit({"null_model"}).check([&] { return model.require(settings.within_column); });
  }
  return variant;
}

void read_published(const YamlNode& scenario, Rate& rate) {
  const YamlNode* published = scenario.find("published");
  if (published == nullptr) return;
  published->allow({"replicates", "power", "type_i_error"});
  rate.published_replicates = whole_in(published->at("replicates"), 1, kMostReplicates);
  const YamlNode* measure = published->find(replace_all(rate.measure, "-", "_"));
  if (measure == nullptr) return;
  measure->allow({"inhomogeneous", "homogeneous"});
  if (const YamlNode* value = measure->find(rate.weighting)) {
    rate.published = number_in(*value, {});
    if (rate.published < 0 || rate.published > 1) value->refuse("a rate is from 0 to 1, not in per cent");
  }
}

void add_rates(const YamlNode& scenario, const Variant& variant, Design& design) {
  const Settings& settings = variant.settings;
  for (const auto& [key, measure] : {std::pair{"marks", "power"}, {"null_marks", "type-i-error"}}) {
    if (scenario.find(key) == nullptr) continue;
    for (const Statistic& statistic : settings.statistics) {
      for (const Weighting weighting : settings.weightings) {
        design.rates.push_back({static_cast<std::uint32_t>(design.cells.size()), variant.name, measure, statistic.name,
                                name_of(weighting), settings.envelope.alpha, *settings.pairs.r_max,
                                settings.pairs.r_count});
        read_published(scenario, design.rates.back());
      }
    }
  }
  if (design.rates.size() > kMostRates)
    scenario.refuse(fmt::format("a study may have at most {} rates. Split it", kMostRates));
}

Parameters parameters_of(const Design& design, const std::vector<double>& values) {
  Parameters parameters;
  for (std::size_t k = 0; k < values.size(); ++k) parameters[design.parameters[k]] = values[k];
  return parameters;
}

std::vector<std::string> with_region_keys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"window", "network"});
  keys.insert(keys.end(), region_keys().begin(), region_keys().end());
  return keys;
}

void add_cell(const YamlNode& root, const YamlNode& scenario, std::size_t group, Cell cell, ModelReader& models,
              Study& study, json& resolved) {
  Design& design = study.design;
  if (design.cells.size() == kMostCells) scenario.refuse(fmt::format("a study may have at most {} cells", kMostCells));
  const Parameters parameters = parameters_of(design, cell.values);
  CellPlan plan{models.read(scenario, group, parameters, resolved)};
  std::vector<const YamlNode*> variants{nullptr};
  if (root.find("variants") != nullptr && !root.at("variants").entries().empty()) {
    variants.clear();
    for (const YamlNode& entry : root.at("variants").entries()) variants.push_back(&entry);
  }
  cell.first_rate = design.rates.size();
  for (const YamlNode* entry : variants) {
    std::vector layers{root.find("analysis"), scenario.find("analysis"), entry};
    std::erase(layers, nullptr);
    Variant& variant =
        plan.variants.emplace_back(read_variant(layers, scenario, parameters, models.misreadings(), plan.model));
    variant.name = entry != nullptr ? entry->key() : "default";
    json& options = resolved["analysis"][entry != nullptr ? variant.name : ""];
    for (const Option& option : analysis_options()) options[option.name] = option.get(variant.settings);
    resolved["variants"].push_back(variant.name);
    add_rates(scenario, variant, design);
  }
  cell.rate_count = design.rates.size() - cell.first_rate;
  design.cells.push_back(std::move(cell));
  study.cells.push_back(std::move(plan));
}

void add_scenario(const YamlNode& root, const YamlNode& scenario, const std::vector<std::vector<double>>& combinations,
                  ModelReader& models, Study& study, json& resolved) {
  const auto groups = models.groups(scenario, parameters_of(study.design, combinations[0]));
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const std::string name = scenario.at("name").text() + (groups[group].empty() ? "" : ", " + groups[group]);
    if (resolved.contains(name)) scenario.at("name").refuse("an earlier scenario has this name. Rename one");
    for (const auto& values : combinations) {
      const Cell cell{name, values};
      const std::string label = study.design.parameter_label(cell);
      try {
        add_cell(root, scenario, group, cell, models, study, resolved[name][label]);
      } catch (const InputError& error) {
        fail("{}{}", error.what(), label.empty() ? "" : " (with " + label + ")");
      }
    }
  }
}

void read_slurm(const YamlNode& slurm, Study& study) {
  slurm.allow({"time", "cpus_per_task", "partition", "account", "qos", "mem", "mem_per_cpu", "constraint",
               "reservation", "exclude", "nodelist", "job_name", "mail_type", "mail_user", "max_running"});
  for (const YamlNode& entry : slurm.entries()) {
    if (entry.key() == "max_running") {
      study.max_running = whole_in(entry, 1, kMostReplicates);
      continue;
    }
    if (entry.key() == "cpus_per_task") whole_in(entry, 1, kMostThreads);
    study.sbatch_options.push_back(fmt::format("--{}={}", replace_all(entry.key(), "_", "-"), entry.text()));
  }
}

File refuse_to_fetch(const std::string& name) { fail("the data file {} is not stored with the study", quote(name)); }

Study read_study(StudySource source, const Overrides& overrides, const FileReader& fetch, Misreadings misreadings) {
  const Addressing addressing(Front::kStudyFile);
  Study study{std::move(source)};
  const YamlNode root = YamlNode::parse(study.source.name, study.source.text, misreadings, study.warnings);
  root.allow(with_region_keys(
      {"name", "seed", "replicates", "precision", "analysis", "scenarios", "parameters", "variants", "slurm"}));
  Design& design = study.design;
  json resolved;
  if (const YamlNode* name = root.find("name")) resolved["name"] = name->text();
  design.name = resolved.is_null() ? std::filesystem::path(study.source.name).stem().string() : root.at("name").text();
  if (const YamlNode* seed = root.find("seed")) design.seed = whole_in(*seed, 0, ~std::uint64_t{0});
  resolved["seed"] = design.seed = overrides.seed.value_or(design.seed);
  design.replicates = overrides.replicates.value_or(read_replicates(root));
  if (const YamlNode* slurm = root.find("slurm")) read_slurm(*slurm, study);
  const auto combinations = read_parameters(root, study, resolved);

  for (const std::string& key : region_keys()) {
    if (root.find("window") != nullptr || root.find("network") != nullptr || root.find(key) == nullptr) continue;
    misreadings.refuse(root.at(key).complaint("there is no window beside it, and no network. Give it in the scenario"));
  }
  if (root.at("scenarios").size() * combinations.size() > kLargestDesign) {
    root.at("scenarios")
        .refuse("they are too long to be repeated for every combination of the parameters. Split the study");
  }

  ModelReader models(root, misreadings, [&](const std::string& name) {
    if (!study.source.files.contains(name)) study.source.files[name] = fetch(name).bytes;
    return File{name, study.source.files[name]};
  });
  for (const YamlNode& scenario : root.at("scenarios").items()) {
    scenario.allow(
        with_region_keys({"name", "process", "marks", "null_marks", "analysis", "fields", "columns", "published"}));
    add_scenario(root, scenario, combinations, models, study, resolved["scenarios"]);
  }
  if (static_cast<double>(design.planned()) > kMostPatterns) {
    fail("{}: a study may have at most {:.0f} patterns in all. Lower the replicates", study.source.name, kMostPatterns);
  }
  design.resolved = resolved.dump(-1, ' ', false, json::error_handler_t::replace);
  study.warnings.insert(study.warnings.end(), models.warnings().begin(), models.warnings().end());
  return study;
}

}  // namespace

Study load_study(const std::string& path, const Overrides& overrides) {
  const File file = read_file(path, kLargestStudyFile);
  const Text text = decode(file);
  Study study = read_study(
      {file.name, text.utf8}, overrides,
      [&](const std::string& name) { return read_file((std::filesystem::path(path).parent_path() / name).string()); },
      Misreadings(false));
  if (!text.note.empty()) study.warnings.push_back(text.note);
  return study;
}

Study read_study(const StudySource& source) { return read_study(source, {}, refuse_to_fetch, Misreadings(false)); }

Study restore_study(const StudySource& source, const Design& stored) {
  const auto read = [&](bool tolerant) {
    return read_study(source, {stored.replicates, stored.seed}, refuse_to_fetch, Misreadings(tolerant));
  };
  std::string change;
  try {
    Study study = read(false);
    change = design_difference(stored, study.design);
    if (change.empty()) return study;
  } catch (const InputError& error) {
    change = error.what();
  }
  Study study = read(true);
  study.warnings.push_back(fmt::format(
      "The release that computed this study misread it, and it is shown as it was computed. Run it afresh ({}).",
      change));
  return study;
}

}  // namespace marklab
