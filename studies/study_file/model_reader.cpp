#include "studies/study_file/model_reader.hpp"

#include <filesystem>

#include "core/base/text.hpp"
#include "core/formula/parser.hpp"
#include "inference/plan/option_table.hpp"
#include "io/checks/suspect_marks.hpp"
#include "io/patterns/pattern_source.hpp"
#include "io/tables/table_sections.hpp"
#include "present/words/reading_doubts.hpp"
#include "simulate/point_field.hpp"
#include "studies/study_file/process_types.hpp"

namespace marklab {
namespace {

using nlohmann::json;

/// Returns the cache's value for `key`, and calls `make` for it only if it is not there yet.
template <class Value, class Make>
const Value& cached(std::map<std::string, Value>& cache, const std::string& key, const Make& make) {
  const auto found = cache.find(key);
  return found != cache.end() ? found->second : cache.emplace(key, make()).first->second;
}

/// Returns the scenario if it has its own window or network, and otherwise the study.
const YamlNode& region_owner(const YamlNode& scenario, const YamlNode& study) {
  return scenario.find("window") != nullptr || scenario.find("network") != nullptr ? scenario : study;
}

/// Returns a node's file, line and key for the reason of a failure. Reasons are stored with the results, so the study's
/// folder, which may differ from one run to the next, is left out.
std::string short_place(const YamlNode& node) {
  return std::filesystem::path(node.place()).filename().string() + ": " + printable(node.key());
}

/// The columns that a script returns are known only once it has run. So with such a process, every unknown name in the
/// formula at `node` is taken for one of those columns.
void add_script_columns(const YamlNode& node, const ResolvedMap& owner, Model& model) {
  if (model.process().has_other_columns) {
    for (const std::string& name : node.as([&](const std::string& text) {
           return unknown_names(text, {model.variables(), owner.parameters, true});
         })) {
      model.add_variable(name, Model::FromProcess(), short_place(node));
    }
  }
}

Formula read_formula(ResolvedMap owner, const std::string& key, Model& model) {
  add_script_columns(owner.node.at(key), owner, model);
  return owner.formula(key, model.variables(), true);
}

/// Reads a list of formulas as the components of a joint mark.
Model::Source read_components(ResolvedMap owner, const std::string& key, Model& model) {
  Model::Components components;
  for (const YamlNode& item : owner.node.at(key).items()) {
    add_script_columns(item, owner, model);
    components.push_back(owner.formula(item, owner.resolved[key].emplace_back(), model.variables(), true));
  }
  if (components.size() < 2) owner.node.at(key).refuse("a list is a joint mark, and needs at least two formulas");
  return components;
}

/// Reads a column or a mark that is either a formula, or a map of categories to their relative chances.
Model::Source read_source(ResolvedMap owner, const std::string& key, Model& model) {
  const YamlNode& node = owner.node.at(key);
  if (!node.is_map()) return read_formula(owner, key, model);
  if (node.entries().size() < 2) node.refuse("name at least two categories with their chances, as in {oak: 2, ash: 1}");
  Model::Chances chances;
  for (const YamlNode& entry : node.entries()) {
    chances.emplace_back(entry.key(),
                         read_formula({node, owner.parameters, owner.resolved[key]["chances"]}, entry.key(), model));
    owner.resolved[key]["order"].push_back(entry.key());
  }
  return chances;
}

/// Returns a model with the points of `data`, in which the table's columns are variables. A column is read only if a
/// formula uses it. `text_as_numbers` repeats the misreading of an earlier release, which took text for its category
/// codes. The `doubts` about a column are added when it is read.
Model fixed_model(const std::shared_ptr<const Table>& table, const Dataset& data, const ResolvedMap& process,
                  bool text_as_numbers, const std::shared_ptr<ReadingDoubts>& doubts) {
  Model model(data.pattern.space, std::make_shared<Process>(fixed_locations(data.pattern.points)));
  for (const std::string& name : table->columns()) {
    // The key of a GIS file's features must not take a name that a study may have given to something else.
    if (table->is_feature_key(&name - table->columns().data())) continue;
    if (process.parameters.contains(name))
      process.node.refuse(fmt::format("a parameter and a column are both named {}. Rename one", quote(name)));
    if (std::count(model.variables().begin(), model.variables().end(), name) > 0) continue;
    const auto read = [table, &data, name, text_as_numbers, doubts] {
      const std::size_t column = table->column(name);
      Marks marks = TableValues(*table, column).marks(data.rows, false);
      if (text_as_numbers) marks.categories.clear();
      for (std::size_t point = 0; point < marks.values.size(); ++point) {
        if (std::isnan(marks.values[point])) fail("{}: the value is missing", table->place(data.rows[point], column));
      }
      append(*doubts, doubts_about_marks(marks));
      return marks;
    };
    model.add_variable(name, Model::Reader(read));
  }
  return model;
}

}  // namespace

const std::vector<std::string>& region_keys() {
  static const std::vector<std::string> keys{"window_scale",  "snap", "join_crossings",
                                             "repair_window", "crs",  "project"};
  return keys;
}

void ModelReader::warn(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) {
    if (std::count(warnings_.begin(), warnings_.end(), note) == 0) warnings_.push_back(note);
  }
}

File ModelReader::data_file(const std::string& name, json& resolved) {
  File file = read_file_(name);
  resolved[name + " (contents)"] = cached(digests_, name, [&] {
    const auto digest = RandomStream(0).child(file.bytes).identity();
    return fmt::format("{:016x}{:016x}", digest[0], digest[1]);
  });
  return file;
}

RegionOptions ModelReader::region_options(const YamlNode& scenario, const Parameters& parameters,
                                          json& resolved) const {
  const YamlNode& owner = region_owner(scenario, study_);
  // A key is looked for in the process, then in the scenario, and then beside the window or network.
  const auto holder = [&](const char* key) {
    const YamlNode& process = scenario.at("process");
    return ResolvedMap{process.find(key) != nullptr ? process : (scenario.find(key) != nullptr ? scenario : owner),
                       parameters, resolved};
  };
  const auto given = [&](const char* key) { return holder(key).node.find(key) != nullptr; };
  RegionOptions options{.network = holder("network").text("network"),
                        .repair = holder("repair_window").flag("repair_window"),
                        .crs = holder("crs").text("crs"),
                        .project = holder("project").text("project")};
  if (given("window_scale")) options.scale = holder("window_scale").number("window_scale");
  if (given("snap")) options.snap = holder("snap").number("snap", 0);
  options.join_crossings = holder("join_crossings").flag("join_crossings");
  const YamlNode& node = owner.at(given("window") || !given("network") ? "window" : "network");
  if (given("window")) {
    std::vector<std::string> parts;
    for (const YamlNode& item : node.items())
      parts.push_back(node.is_list() ? fmt::format("{}", number_in(item, parameters)) : item.text());
    resolved["region"] = options.window = join(parts, ",");
  }
  // An earlier release ignored window_scale for the windows bbox and hull.
  if (misreadings_.tolerated() && is_fitted_to_points(options.window)) options.scale = 1;
  return options;
}

Region ModelReader::read_space(const YamlNode& scenario, const Parameters& parameters, json& resolved) {
  const RegionOptions options = region_options(scenario, parameters, resolved);
  const std::string key = resolved.dump();
  const auto& [region, notes] = cached(regions_, key, [&] {
    const YamlNode& node = region_owner(scenario, study_).at(options.window.empty() ? "network" : "window");
    const Region found = at_place(node.place(), [&] {
      RegionReader reader(options, [&](const std::string& name) { return data_file(name, resolved); });
      Region own = reader.read();
      own.system = reader.georeference().system();
      return own;
    });
    warn(describe(found.doubts));
    return std::pair(found, resolved);
  });
  resolved = notes;
  return region;
}

const ModelReader::FixedLocations& ModelReader::read_fixed(const YamlNode& scenario, const Parameters& parameters,
                                                           json& resolved) {
  ResolvedMap process = ResolvedMap{scenario, parameters, resolved}["process"];
  process.node.allow({"type", "file", "x", "y", "z", "where", "by", "outside", "decimal", "encoding", "sheet", "table",
                      "repair_window", "crs", "project"});
  json& window = resolved["window"];
  const File file =
      process.node.at("file").as([&](const std::string& name) { return data_file(name, process.resolved); });
  Selection selection{.x = process.text("x"), .y = process.text("y"), .z = process.text("z")};
  selection.region = region_options(scenario, parameters, window);
  selection.drop_outside = process.node.find("outside") != nullptr && process.choice("outside", {"error", "drop"}) == 1;
  for (const auto& [key, list] : {std::pair{"where", &selection.where}, {"by", &selection.by}}) {
    const YamlNode* node = process.node.find(key);
    if (node == nullptr) continue;
    for (const YamlNode& item : node->is_map() ? node->entries() : node->items())
      list->push_back(node->is_map() ? item.key() + "=" + item.text() : item.text());
    process.resolved[key] = *list;
  }
  TableOptions options{.encoding = process.text("encoding"),
                       .sheet = process.text("sheet"),
                       .table = process.whole("table", 1, kMostTables).value_or(0)};
  selection.region.encoding = options.encoding;
  if (process.node.find("decimal") != nullptr)
    options.decimal = process.choice("decimal", {"point", "comma"}) == 0 ? '.' : ',';
  const std::string key = process.resolved.dump() + window.dump();
  const FixedLocations& fixed = cached(fixed_locations_, key, [&] {
    return process.node.check([&] {
      FixedLocations loaded{std::make_shared<const Table>(file, selection.guiding(options))};
      PatternSource source(*loaded.table, selection, [&](const std::string& name) { return data_file(name, window); });
      for (const RowSubset& subset : source.subsets()) {
        const auto load = [&] { return source.load(subset, {}); };
        loaded.patterns.push_back(subset.labels.empty() ? load() : at_place(printable(subset.name()), load));
        warn(describe(loaded.patterns.back().doubts));
      }
      loaded.window = window;
      return loaded;
    });
  });
  process.resolved["window"] = window = fixed.window;
  return fixed;
}

std::vector<std::string> ModelReader::subset_names(const YamlNode& scenario, const Parameters& parameters) {
  json resolved;
  if (process_type(ResolvedMap{scenario, parameters, resolved}["process"]) != "fixed") return {""};
  std::vector<std::string> names;
  for (const Dataset& data : read_fixed(scenario, parameters, resolved).patterns) names.push_back(data.subset);
  return names;
}

ModelReader::Fields ModelReader::read_fields(ResolvedMap scenario, const Box& box) {
  Fields fields;
  if (scenario.node.find("fields") == nullptr) return fields;
  for (const YamlNode& entry : scenario.node.at("fields").entries()) {
    entry.allow({"model", "variance", "scale", "smoothness", "grid"});
    ResolvedMap field = scenario["fields"][entry.key()];
    const Covariance covariance = field.covariance();
    if (const YamlNode* node = entry.find("grid"); node != nullptr && node->text() == "points") {
      field.text("grid");
      fields.push_back({&entry, covariance});
      continue;
    }
    const std::size_t grid = field.grid();
    const auto make = [&] { return std::make_shared<const GaussianField>(box, covariance, grid); };
    fields.push_back(
        {&entry, cached(fields_, json{box.x0, box.x1, box.y0, box.y1, box.z0, box.z1, field.resolved}.dump(),
                        [&] { return entry.check(make); })});
  }
  return fields;
}

void ModelReader::add_rasters(ResolvedMap scenario, const Space& space, const std::string& system, Fields& fields) {
  std::map<std::string, const YamlNode*> entries;
  for (const YamlNode* owner : {&study_, &scenario.node}) {
    if (owner->find("covariates") == nullptr) continue;
    for (const YamlNode& entry : owner->at("covariates").entries()) entries[entry.key()] = &entry;
  }
  for (const auto& named : entries) {
    const YamlNode& entry = *named.second;
    const std::string path = entry.text();
    const std::string key = entry.key() + "=" + path;
    const auto read_with_digests = [&] {
      json own;
      const auto fetch = [&](const std::string& name) { return data_file(name, own); };
      RasterCovariate read = entry.check([&] { return RasterCovariate(entry.key(), path, fetch); });
      return std::pair(std::move(read), std::move(own));
    };
    const auto& [raster, digests] = cached(rasters_, key, read_with_digests);
    if (fitting_rasters_.emplace(&raster, &space).second)
      entry.check([&, &checked = raster] { checked.require_fit(space, system); });
    scenario.resolved["covariates"][entry.key()] = digests;
    fields.push_back({&entry, raster.covariate()});
  }
}

Model ModelReader::read(const YamlNode& scenario, std::size_t subset, const Parameters& parameters, json& resolved,
                        const Parameters& example_draws) {
  ResolvedMap keys{scenario, parameters, resolved};
  const FixedLocations* fixed =
      process_type(keys["process"]) == "fixed" ? &read_fixed(scenario, parameters, resolved) : nullptr;
  const Region region = fixed != nullptr ? Region{.space = fixed->patterns.at(subset).pattern.space,
                                                  .system = fixed->patterns.at(subset).system}
                                         : read_space(scenario, parameters, resolved["window"]);
  const SpacePtr& space = region.space;
  if (!space)
    scenario.at("process").refuse(
        "the windows bbox and hull are fitted to the points of a file, so they are for fixed locations only");
  if (parameters.contains("z") && space->kind().axes == 3)
    scenario.refuse("z is a coordinate here. Rename the parameter");
  Fields fields = read_fields(keys, space->box());
  add_rasters(keys, *space, region.system, fields);
  for (const auto& draw : example_draws)
    fields.push_back({&scenario.at("subject_draws").at(draw.first), std::shared_ptr<const GaussianField>()});
  const auto simulated_model = [&] {
    const ProcessContext context{.scenario = scenario,
                                 .space = space,
                                 .fields = fields,
                                 .key = resolved["window"].dump() + resolved.value("fields", json()).dump() +
                                        resolved.value("covariates", json()).dump(),
                                 .example_draws = example_draws};
    return Model(space, read_process(keys["process"], context));
  };
  const auto doubts = std::make_shared<ReadingDoubts>();
  Model model = fixed != nullptr ? fixed_model(fixed->table, fixed->patterns.at(subset), keys["process"],
                                               misreadings_.tolerated(), doubts)
                                 : simulated_model();
  for (const std::string& name : model.variables()) {
    if (parameters.contains(name))
      scenario.refuse(
          fmt::format("{} has a meaning of its own in this scenario's formulas. Rename the parameter", name));
  }
  const auto add = [&](const YamlNode& entry, const Model::Source& source) {
    if (parameters.contains(entry.key()) || entry.key() == "pi") entry.refuse("a parameter or constant has this name");
    entry.check([&] { model.add_variable(entry.key(), source, short_place(entry)); });
  };
  for (const auto& [entry, source] : fields) {
    if (std::holds_alternative<Covariance>(source) && model.process().expected_points > kMostPointsOfField)
      entry->at("grid").refuse(
          fmt::format("grid: points takes at most {} points, and a pattern has about {:.0f}. Use a grid",
                      kMostPointsOfField, model.process().expected_points));
    add(*entry, source);
  }
  if (scenario.find("columns") != nullptr) {
    for (const YamlNode& entry : scenario.at("columns").entries())
      add(entry, read_source(keys["columns"], entry.key(), model));
  }
  for (const std::string key : {"marks", "null_marks"}) {
    const YamlNode* node = scenario.find(key);
    if (node == nullptr) continue;
    const Model::Source source = node->is_list() ? read_components(keys, key, model) : read_source(keys, key, model);
    node->check([&] { model.add_marks(key, source, short_place(*node)); });
  }
  warn(describe(*doubts));
  return model;
}

}  // namespace marklab
