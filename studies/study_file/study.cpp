#include "studies/study_file/study.hpp"

#include <filesystem>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/parse.hpp"
#include "inference/analysis.hpp"
#include "present/words/reading_doubts.hpp"
#include "studies/extension.hpp"
#include "studies/study_file/model_reader.hpp"
#include "studies/study_file/parameters.hpp"
#include "studies/study_file/published.hpp"

namespace marklab {
namespace {

using nlohmann::json;

// These limits refuse a mistaken study before it exhausts the memory or runs for ever.
constexpr std::size_t kLargestStudyFile = 1U << 20U;
constexpr std::size_t kMostRates = 40'000;
// This counts each scenario's bytes once for each combination of parameters.
constexpr std::size_t kLargestDesign = 50'000'000;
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
  // These standard errors take 25 million replicates and 4 replicates.
  constexpr double kLeastError = 1e-4;
  constexpr double kMostError = 0.25;
  // Without this slack, rounding could add a replicate to a count that is whole.
  constexpr double kRoundingSlack = 1e-6;
  if (error < kLeastError || error > kMostError)
    precision->refuse(
        "this is the largest standard error that a rate may have. Give a number from 0.0001 to 0.25, such as 0.01");
  // A rate of 1/2 is the least precise, with the variance 0.25 for one replicate.
  return static_cast<std::uint32_t>(std::ceil(0.25 / square(error) - kRoundingSlack));
}

std::vector<std::string> with_shared_keys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"name", "analysis", "parameters", "script_timeout", "window", "network", "covariates"});
  keys.insert(keys.end(), region_keys().begin(), region_keys().end());
  return keys;
}

void add_rates(const Variant& variant, const std::vector<Marks>& kinds, Design& design) {
  const Plan& plan = variant.plan;
  const double alpha = plan.test.envelope.alpha;
  const auto cell = static_cast<std::uint32_t>(design.cells.size());
  for (std::size_t mark = 0; mark < std::max<std::size_t>(kinds.size(), 1); ++mark) {
    const char* measure = kinds.empty() || kinds[mark].name == "marks" ? "power" : "type-i-error";
    if (variant.script) {
      // A script has no curve, so its distances are placeholders.
      design.rates.push_back({.cell = cell,
                              .variant = variant.name,
                              .measure = measure,
                              .statistic = kScriptStatistic,
                              .weighting = "none",
                              .alpha = alpha,
                              .r_max = 1,
                              .r_count = 2});
      continue;
    }
    design.keep_curves = design.keep_curves || !plan.is_tested();
    // The functions of a combined envelope make one test, and so have one rate.
    for (const CurvePlan& curve : std::span(plan.curves).first(plan.is_combined() ? 1 : plan.curves.size())) {
      for (const Weighting weighting : plan.weightings) {
        design.rates.push_back({.cell = cell,
                                .variant = variant.name,
                                .measure = measure,
                                .statistic = plan.is_combined() ? plan.setting("function") : curve.statistic.name,
                                .weighting = name_of(weighting),
                                .alpha = plan.is_tested() ? alpha : 0,
                                .r_max = *plan.r_max,
                                .r_count = plan.r_count,
                                .permutations = plan.test.permutations});
      }
    }
  }
}

void require_curves_to_keep(const YamlNode& root, const Study& study) {
  for (std::size_t cell = 0; cell < study.cells.size(); ++cell) {
    for (const Variant& variant : study.cells[cell].variants) {
      if (variant.plan.purpose == Purpose::kLocalTest)
        root.refuse(
            "a local test has a curve for each point, so it has no one curve to keep. Put it in a study that keeps no "
            "curves");
      if (variant.plan.is_combined())
        root.refuse(
            "a combined envelope joins several functions, so it has no one curve to keep. Put it in a study that keeps "
            "no curves");
      if (variant.options.function.size() > 1 && !study.design.cells[cell].truth.empty())
        root.refuse(
            "a truth is one curve, so it cannot hold for a list of functions. Give each function a scenario of its "
            "own");
    }
  }
}

/// Reads a study's scenarios into its design and its plans.
class CellReader {
 public:
  CellReader(const YamlNode& root, ModelReader& models, bool as_revision_2, Study& study)
      : root_(root), models_(models), study_(study), design_(study.design), variants_{root, models, as_revision_2} {}

  [[nodiscard]] std::vector<std::string> warnings() const { return variants_.warnings.all(); }

  void add_scenario(const YamlNode& scenario, const ParameterLists& lists, json& resolved) {
    const auto combinations = cross(lists, scenario);
    if ((bytes_ += scenario.size() * combinations.size()) > kLargestDesign) {
      root_.at("scenarios")
          .refuse("the scenarios are too long to be repeated for every combination of the parameters. Split the study");
    }
    json unused;
    const auto groups = read_experiment_groups(scenario, combinations[0], unused);
    const auto subsets = models_.subset_names(scenario, groups.empty() ? combinations[0] : groups[0].parameters);
    for (std::size_t subset = 0; subset < subsets.size(); ++subset) {
      const std::string name = scenario.at("name").text() + (subsets[subset].empty() ? "" : ", " + subsets[subset]);
      if (resolved.contains(name)) scenario.at("name").refuse("an earlier scenario has this name. Rename one");
      for (const Parameters& parameters : combinations) {
        std::vector<std::string> parts;
        for (const auto& list : lists) parts.push_back(fmt::format("{} = {}", list.first, parameters.at(list.first)));
        try {
          add_cell(scenario, name, subset, parameters, resolved[name][join(parts)]);
        } catch (const InputError& error) {
          fail("{}{}", error.what(), parts.empty() ? "" : " (with " + join(parts) + ")");
        }
      }
    }
  }

 private:
  void add_cell(const YamlNode& scenario, const std::string& name, std::size_t subset, const Parameters& parameters,
                json& resolved) {
    if (design_.cells.size() == kMostCells)
      scenario.refuse(fmt::format("a study may have at most {} cells", kMostCells));
    CellSetup setup = read_models(scenario, subset, parameters, resolved);
    Cell cell{.scenario = name, .first_rate = design_.rates.size(), .truth = read_truth(scenario, parameters)};
    for (const std::string& each : design_.parameters)
      cell.values.push_back(parameters.contains(each) ? parameters.at(each) : kNaN);
    std::vector<const YamlNode*> entries{nullptr};
    if (root_.find("variants") != nullptr && !root_.at("variants").entries().empty()) {
      entries.clear();
      for (const YamlNode& entry : root_.at("variants").entries()) entries.push_back(&entry);
    }
    for (const YamlNode* entry : entries) {
      json& stored = resolved["analysis"][entry != nullptr ? entry->key() : ""];
      const Variant& variant =
          setup.variants.emplace_back(read_variant(variants_, scenario, entry, parameters, setup.model, stored));
      for (auto& each : setup.groups) {
        json same;
        read_variant(variants_, scenario, entry, parameters, each.second, same);
      }
      resolved["variants"].push_back(variant.name);
      add_rates(variant, setup.model.kinds_of_marks(), design_);
      if (design_.rates.size() > kMostRates)
        scenario.refuse(fmt::format("a study may have at most {} rates. Split it", kMostRates));
    }
    cell.rate_count = design_.rates.size() - cell.first_rate;
    read_published(scenario, parameters, std::span(design_.rates).last(cell.rate_count));
    design_.cells.push_back(std::move(cell));
    study_.cells.push_back(std::move(setup));
  }

  CellSetup read_models(const YamlNode& scenario, std::size_t subset, const Parameters& parameters, json& resolved) {
    std::vector<std::pair<ExperimentGroup, Model>> groups;
    for (const ExperimentGroup& each : read_experiment_groups(scenario, parameters, resolved)) {
      const Parameters example = scenario.check([&] { return draw_for_subject(each, RandomStream(0)); });
      groups.emplace_back(each,
                          models_.read(scenario, subset, each.parameters, resolved["groups"][each.name], example));
    }
    if (groups.empty()) return {models_.read(scenario, subset, parameters, resolved)};
    return {groups[0].second, {}, groups};
  }

  std::string read_truth(const YamlNode& scenario, const Parameters& parameters) {
    const YamlNode* truth = scenario.find("truth");
    if (truth == nullptr) return "";
    if (parameters.contains("r")) truth->refuse("r is the distance here. Rename the parameter");
    truth->check([&] { const Formula checked(truth->text(), {{"r"}, parameters}); });
    design_.keep_curves = true;
    return truth->text();
  }

  const YamlNode& root_;
  ModelReader& models_;
  Study& study_;
  Design& design_;
  VariantContext variants_;
  std::size_t bytes_ = 0;
};

/// Returns the parameters of each scenario. The values of a search replace those of the parameter that it looks for.
std::vector<ParameterLists> parameters_by_scenario(const YamlNode& root, const Overrides& overrides, Study& study,
                                                   json& resolved) {
  const ParameterLists shared = read_parameters(root, {}, study.warnings);
  for (const auto& [name, values] : shared) {
    if (name != overrides.searched) resolved["parameters"][name] = values;
    resolved["parameters"]["(order)"].push_back(name);
  }
  auto& names = study.design.parameters;
  std::vector<ParameterLists> all;
  for (const YamlNode& scenario : root.at("scenarios").items()) {
    scenario.allow(with_shared_keys({"process", "marks", "null_marks", "fields", "columns", "published", "truth",
                                     "groups", "subjects", "patterns", "subject_draws"}));
    if (all.size() == kMostCells) scenario.refuse(fmt::format("a study may have at most {} cells", kMostCells));
    for (auto& [name, values] : all.emplace_back(read_parameters(scenario, shared, study.warnings))) {
      if (name == overrides.searched) values = overrides.values;
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
    }
  }
  if (overrides.searched.empty()) return all;
  if (std::count(names.begin(), names.end(), overrides.searched) == 0)
    fail("the study has no parameter {}. {}", quote(overrides.searched), suggest(overrides.searched, names));
  resolved["search"] = {{"for", overrides.searched}, {"values", overrides.values}};
  return all;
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

/// If the stored folder is gone, as on another machine, the study file is looked for by its name from the current one.
std::filesystem::path folder_of_study(const StudySource& source) {
  std::error_code ignored;
  if (std::filesystem::is_directory(source.folder, ignored)) return source.folder;
  return std::filesystem::absolute(source.name, ignored).parent_path();
}

File refuse_to_fetch(const std::string& name) { fail("the data file {} is not stored with the study", quote(name)); }

Study read_study(StudySource source, const Overrides& overrides, const FileReader& fetch, Misreadings misreadings) {
  const SpellingScope spelling(Front::kStudyFile);
  Study study{std::move(source)};
  study.scripts = std::make_shared<Scripts>(folder_of_study(study.source));
  const YamlNode root = YamlNode::parse(study.source.name, study.source.text, misreadings, study.warnings);
  root.allow(with_shared_keys({"seed", "replicates", "precision", "scenarios", "variants", "keep_curves", "slurm"}));
  Design& design = study.design;
  json resolved;
  if (const YamlNode* name = root.find("name")) resolved["name"] = name->text();
  design.name = resolved.is_null() ? std::filesystem::path(study.source.name).stem().string() : root.at("name").text();
  if (const YamlNode* seed = root.find("seed")) design.seed = whole_in(*seed, 0, ~std::uint64_t{0});
  resolved["seed"] = design.seed = overrides.seed.value_or(design.seed);
  design.replicates = overrides.replicates.value_or(read_replicates(root));
  if (const YamlNode* slurm = root.find("slurm")) read_slurm(*slurm, study);
  if (const YamlNode* keep = root.find("keep_curves")) design.keep_curves = keep->as(parse_flag);
  const auto parameters = parameters_by_scenario(root, overrides, study, resolved);

  for (const std::string& key : region_keys()) {
    if (root.find("window") != nullptr || root.find("network") != nullptr || root.find(key) == nullptr) continue;
    misreadings.refuse(
        root.at(key).complaint("there is no window beside it, and no network. Move this key into the scenario that has "
                               "the window or network"));
  }
  const auto read_data = [&](const std::string& name) {
    if (!study.source.files.contains(name)) study.source.files[name] = fetch(name).bytes;
    return File{name, study.source.files[name]};
  };
  ModelReader models(root, misreadings, read_data, *study.scripts);
  CellReader cells(root, models, overrides.as_revision_2, study);
  const auto scenarios = root.at("scenarios").items();
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    const std::size_t first = study.cells.size();
    cells.add_scenario(scenarios[k], parameters[k], resolved["scenarios"]);
    for (CellSetup& cell : std::span(study.cells).subspan(first)) cell.scenario_entry = k;
  }
  if (design.keep_curves) require_curves_to_keep(root, study);
  if (design.keep_curves) resolved["keep_curves"] = true;
  if (!overrides.as_revision_2) resolved[kRulesKey] = 3;
  if (static_cast<double>(design.planned()) > kMostPatterns) {
    fail("{}: a study may have at most {:.0f} patterns in all. Lower the replicates", study.source.name, kMostPatterns);
  }
  design.resolved = resolved.dump(-1, ' ', false, json::error_handler_t::replace);
  study.warnings.insert(study.warnings.end(), models.warnings().begin(), models.warnings().end());
  for (std::string& warning : cells.warnings()) study.warnings.push_back(std::move(warning));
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
  if (!study.scripts->names().empty()) study.source.folder = folder_of_study(study.source);
  for (const std::string& warning : describe(text.doubts)) study.warnings.push_back(warning);
  return study;
}

Study read_study(const StudySource& source) { return read_study(source, {}, refuse_to_fetch, Misreadings(false)); }

Study restore_study(const StudySource& source, const Design& stored) {
  Overrides overrides{
      .replicates = stored.replicates, .seed = stored.seed, .as_revision_2 = follows_revision_2(stored)};
  try {
    const json search = json::parse(stored.resolved).value("search", json::object());
    overrides.searched = search.value("for", "");
    overrides.values = search.value("values", std::vector<double>());
  } catch (const json::exception&) {
    fail("the stored settings are damaged");
  }
  if (!overrides.searched.empty() && overrides.values.empty()) fail("the stored settings are damaged");
  const auto read = [&](bool tolerant) {
    return read_study(source, overrides, refuse_to_fetch, Misreadings(tolerant));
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
  study.was_misread = true;
  study.warnings.push_back(
      fmt::format("The release that computed this study misread it, and the study is shown as it was computed. Run the "
                  "study afresh. This release reads the study file differently: {}.",
                  change));
  return study;
}

}  // namespace marklab
