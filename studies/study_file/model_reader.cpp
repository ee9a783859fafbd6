#include "studies/study_file/model_reader.hpp"

#include "core/base/text.hpp"
#include "io/options/options.hpp"
#include "studies/study_file/process_types.hpp"

namespace marklab {
namespace {

using nlohmann::json;

template <class Value, class Make>
const Value& cached(std::map<std::string, Value>& cache, const std::string& key, const Make& make) {
  const auto found = cache.find(key);
  return found != cache.end() ? found->second : cache.emplace(key, make()).first->second;
}

}  // namespace

File ModelReader::data_file(const std::string& name, json& resolved) {
  File file = read_file_(name);
  resolved[name + " (contents)"] = cached(digests_, name, [&] {
    const auto digest = RandomStream(0).child(file.bytes).identity();
    return fmt::format("{:016x}{:016x}", digest[0], digest[1]);
  });
  return file;
}

Region ModelReader::read_space(const YamlNode& scenario, const Parameters& parameters, json& resolved) {
  const YamlNode& owner = scenario.find("window") != nullptr || scenario.find("network") != nullptr ? scenario : study_;
  const auto holder = [&](const char* key) {
    return ResolvedMap{scenario.find(key) != nullptr ? scenario : owner, parameters, resolved};
  };
  const auto given = [&](const char* key) { return holder(key).node.find(key) != nullptr; };
  RegionOptions options{.network = holder("network").text("network")};
  if (given("window_scale")) options.scale = holder("window_scale").number("window_scale");
  if (given("snap")) options.snap = holder("snap").number("snap", 0);
  if (given("join_crossings"))
    resolved["join_crossings"] = options.join_crossings =
        holder("join_crossings").node.at("join_crossings").as(parse_flag);
  const YamlNode& node = owner.at(given("window") || !given("network") ? "window" : "network");
  if (given("window")) {
    std::vector<std::string> parts;
    for (const YamlNode& item : node.items())
      parts.push_back(node.is_list() ? fmt::format("{}", number_in(item, parameters)) : item.text());
    resolved["region"] = options.window = join(parts, ",");
  }
  if (misreadings_.tolerated() && (options.window == "bbox" || options.window == "hull")) options.scale = 1;
  const auto& [region, notes] = cached(regions_, resolved.dump(), [&] {
    Region found = at_place(node.place(), [&] {
      return read_region(options, [&](const std::string& name) { return data_file(name, resolved); });
    });
    warnings_.insert(warnings_.end(), found.notes.begin(), found.notes.end());
    found.notes.clear();
    return std::pair(found, resolved);
  });
  resolved = notes;
  return region;
}

Model ModelReader::read_fixed(ResolvedMap& process, Selection selection) {
  process.node.allow({"type", "file", "x", "y", "z", "where", "outside", "decimal", "encoding", "sheet"});
  const File file =
      process.node.at("file").as([&](const std::string& name) { return data_file(name, process.resolved); });
  selection.x = process.text("x");
  selection.y = process.text("y");
  selection.z = process.text("z");
  selection.drop_outside = process.node.find("outside") != nullptr && process.choice("outside", {"error", "drop"}) == 1;
  if (const YamlNode* where = process.node.find("where")) {
    for (const YamlNode& item : where->is_map() ? where->entries() : where->items()) {
      selection.where.push_back(where->is_map() ? item.key() + "=" + item.text() : item.text());
    }
    process.resolved["where"] = selection.where;
  }
  TableOptions options{0, process.text("encoding"), process.text("sheet")};
  if (process.node.find("decimal") != nullptr)
    options.decimal = process.choice("decimal", {"point", "comma"}) == 0 ? '.' : ',';
  const Fixed& fixed = cached(tables_, process.resolved.dump(), [&] {
    return process.node.check([&] {
      const auto table = std::make_shared<const Table>(file, options);
      Fixed loaded{table, load_dataset(*table, select_rows(*table, selection.where), selection, {})};
      warnings_.insert(warnings_.end(), loaded.data.notes.begin(), loaded.data.notes.end());
      return loaded;
    });
  });
  Model model(fixed.data.pattern.space, std::make_shared<Process>(fixed_locations(fixed.data.pattern.points)));
  for (std::size_t k = 0; k < fixed.table->columns().size(); ++k) {
    const std::string& name = fixed.table->columns()[k];
    if (process.parameters.contains(name))
      process.node.refuse(fmt::format("a parameter and a column are both named {}. Rename one", quote(name)));
    if (std::count(model.variables().begin(), model.variables().end(), name) > 0) continue;
    model.add_variable(name, Model::Reader([&fixed, name, text_as_numbers = misreadings_.tolerated()] {
                         const std::size_t column = fixed.table->column(name);
                         Marks marks = read_marks(*fixed.table, column, fixed.data.rows, false);
                         if (text_as_numbers) marks.categories.clear();
                         for (std::size_t point = 0; point < marks.values.size(); ++point) {
                           if (std::isnan(marks.values[point]))
                             fail("{}: the value is missing", fixed.table->place(fixed.data.rows[point], column));
                         }
                         return marks;
                       }));
  }
  return model;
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

Model ModelReader::read(const YamlNode& scenario, const Parameters& parameters, json& resolved) {
  ResolvedMap keys{scenario, parameters, resolved};
  const Region region = read_space(scenario, parameters, resolved["window"]);
  const std::string window_key = resolved["window"].dump();
  ResolvedMap process = keys["process"];
  auto types = names_in(process_types());
  types.emplace_back("fixed");
  const bool fixed = types[process.choice("type", types)] == "fixed";
  if (!fixed && !region.space) process.node.refuse("bbox and hull are windows for fixed locations only");
  if (fixed) process.resolved["window"] = resolved["window"];
  Model model = fixed ? read_fixed(process, {.region = region}) : read_process(process, region.space, window_key);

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
