#include "studies/study_file/model_reader.hpp"

#include "core/base/text.hpp"
#include "io/options/options.hpp"
#include "io/read/pattern_source.hpp"
#include "io/read/table_sections.hpp"
#include "studies/study_file/process_types.hpp"

namespace marklab {
namespace {

using nlohmann::json;

template <class Value, class Make>
const Value& cached(std::map<std::string, Value>& cache, const std::string& key, const Make& make) {
  const auto found = cache.find(key);
  return found != cache.end() ? found->second : cache.emplace(key, make()).first->second;
}

const YamlNode& region_owner(const YamlNode& scenario, const YamlNode& study) {
  return scenario.find("window") != nullptr || scenario.find("network") != nullptr ? scenario : study;
}

bool is_fixed(ResolvedMap process) {
  auto types = names_in(process_types());
  types.emplace_back("fixed");
  return types[process.choice("type", types)] == "fixed";
}

Model fixed_model(const std::shared_ptr<const Table>& table, const Dataset& data, const ResolvedMap& process,
                  bool text_as_numbers) {
  Model model(data.pattern.space, std::make_shared<Process>(fixed_locations(data.pattern.points)));
  for (const std::string& name : table->columns()) {
    if (process.parameters.contains(name))
      process.node.refuse(fmt::format("a parameter and a column are both named {}. Rename one", quote(name)));
    if (std::count(model.variables().begin(), model.variables().end(), name) > 0) continue;
    const auto read = [table, &data, name, text_as_numbers] {
      const std::size_t column = table->column(name);
      Marks marks = TableValues(*table, column).marks(data.rows, false);
      if (text_as_numbers) marks.categories.clear();
      for (std::size_t point = 0; point < marks.values.size(); ++point) {
        if (std::isnan(marks.values[point])) fail("{}: the value is missing", table->place(data.rows[point], column));
      }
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
  if (misreadings_.tolerated() && (options.window == "bbox" || options.window == "hull")) options.scale = 1;
  return options;
}

Region ModelReader::read_space(const YamlNode& scenario, const Parameters& parameters, json& resolved) {
  const RegionOptions options = region_options(scenario, parameters, resolved);
  const auto& [region, notes] = cached(regions_, resolved.dump(), [&] {
    const YamlNode& node = region_owner(scenario, study_).at(options.window.empty() ? "network" : "window");
    const Region found = at_place(node.place(), [&] {
      return RegionReader(options, [&](const std::string& name) { return data_file(name, resolved); }).read();
    });
    warn(found.notes);
    return std::pair(found, resolved);
  });
  resolved = notes;
  return region;
}

const ModelReader::Fixed& ModelReader::read_fixed(const YamlNode& scenario, const Parameters& parameters,
                                                  json& resolved) {
  ResolvedMap process = ResolvedMap{scenario, parameters, resolved}["process"];
  process.node.allow({"type", "file", "x", "y", "z", "where", "by", "outside", "decimal", "encoding", "sheet", "table",
                      "repair_window", "crs", "project"});
  json& window = resolved["window"];
  const File file =
      process.node.at("file").as([&](const std::string& name) { return data_file(name, process.resolved); });
  Selection selection{process.text("x"), process.text("y"), process.text("z")};
  selection.region = region_options(scenario, parameters, window);
  selection.drop_outside = process.node.find("outside") != nullptr && process.choice("outside", {"error", "drop"}) == 1;
  for (const auto& [key, list] : {std::pair{"where", &selection.where}, {"by", &selection.by}}) {
    const YamlNode* node = process.node.find(key);
    if (node == nullptr) continue;
    for (const YamlNode& item : node->is_map() ? node->entries() : node->items())
      list->push_back(node->is_map() ? item.key() + "=" + item.text() : item.text());
    process.resolved[key] = *list;
  }
  TableOptions options{0, process.text("encoding"), process.text("sheet"),
                       process.whole("table", 1, kMostTables).value_or(0), selection.wanted_columns()};
  if (process.node.find("decimal") != nullptr)
    options.decimal = process.choice("decimal", {"point", "comma"}) == 0 ? '.' : ',';
  const Fixed& fixed = cached(tables_, process.resolved.dump() + window.dump(), [&] {
    return process.node.check([&] {
      Fixed loaded{std::make_shared<const Table>(file, options)};
      PatternSource source(*loaded.table, selection, [&](const std::string& name) { return data_file(name, window); });
      for (const RowGroup& group : source.groups()) {
        const auto load = [&] { return source.load(group, {}); };
        warn(loaded.patterns.emplace_back(group.labels.empty() ? load() : at_place(printable(group.name()), load))
                 .notes);
      }
      loaded.window = window;
      return loaded;
    });
  });
  process.resolved["window"] = window = fixed.window;
  return fixed;
}

std::vector<std::string> ModelReader::groups(const YamlNode& scenario, const Parameters& parameters) {
  json resolved;
  if (!is_fixed(ResolvedMap{scenario, parameters, resolved}["process"])) return {""};
  std::vector<std::string> names;
  for (const Dataset& data : read_fixed(scenario, parameters, resolved).patterns) names.push_back(data.group);
  return names;
}

Model ModelReader::read_process(ResolvedMap& process, const SpacePtr& space, const std::string& window_key) {
  const ProcessType& type = entry_named(process_types(), process.resolved["type"].get<std::string>());
  auto keys = type.keys;
  keys.emplace_back("type");
  process.node.allow(keys);
  const auto make = type.read(process, space, process.formula(type.keys[0], axis_names(space->kind().axes), false));
  return {space, cached(processes_, window_key + process.resolved.dump(), [&] {
            return std::make_shared<const Process>(at_place(process.node.at(type.keys[0]).place(), make));
          })};
}

Model ModelReader::read(const YamlNode& scenario, std::size_t group, const Parameters& parameters, json& resolved) {
  ResolvedMap keys{scenario, parameters, resolved};
  ResolvedMap process = keys["process"];
  Model model = [&] {
    if (is_fixed(process)) {
      const Fixed& fixed = read_fixed(scenario, parameters, resolved);
      return fixed_model(fixed.table, fixed.patterns.at(group), process, misreadings_.tolerated());
    }
    const Region region = read_space(scenario, parameters, resolved["window"]);
    if (!region.space) process.node.refuse("bbox and hull are windows for fixed locations only");
    return read_process(process, region.space, resolved["window"].dump());
  }();
  if (parameters.contains("z") && model.space()->kind().axes == 3)
    scenario.refuse("z is a coordinate here. Rename the parameter");

  const auto add = [&](const YamlNode& entry, const Model::Source& source) {
    if (parameters.contains(entry.key()) || entry.key() == "pi") entry.refuse("a parameter or constant has this name");
    entry.check([&] { model.add_variable(entry.key(), source); });
  };
  if (scenario.find("fields") != nullptr) {
    for (const YamlNode& entry : scenario.at("fields").entries()) {
      entry.allow({"model", "variance", "scale", "smoothness", "grid"});
      ResolvedMap field = keys["fields"][entry.key()];
      const Covariance covariance = field.covariance();
      const std::size_t grid = field.grid();
      const Box& box = model.space()->box();
      add(entry, cached(fields_, json{box.x0, box.x1, box.y0, box.y1, box.z0, box.z1, field.resolved}.dump(), [&] {
            return entry.check([&] { return std::make_shared<const GaussianField>(box, covariance, grid); });
          }));
    }
  }
  if (scenario.find("columns") != nullptr) {
    for (const YamlNode& entry : scenario.at("columns").entries()) {
      add(entry, keys["columns"].formula(entry.key(), model.variables(), true));
    }
  }
  for (const std::string key : {"marks", "null_marks"}) {
    // One of the two is enough.
    if (scenario.find(key) == nullptr && (key == "null_marks" || scenario.find("null_marks") != nullptr)) continue;
    const Formula formula = keys.formula(key, model.variables(), true);
    scenario.at(key).check([&] { model.add_marks(key, formula); });
  }
  return model;
}

}  // namespace marklab
