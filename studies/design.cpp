#include "studies/design.hpp"

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {

using nlohmann::json;

// These names are part of the results file's format.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Rate, cell, variant, measure, statistic, weighting, alpha, r_max, r_count, published,
                                   published_replicates)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Cell, scenario, values, first_rate, rate_count)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Design, name, seed, replicates, parameters, cells, rates)

namespace {

std::string shown(const json& value) {
  return value.is_null() ? "not set" : quote(value.is_string() ? value.get<std::string>() : value.dump());
}

std::string difference(const json& earlier, const json& later, const std::string& path) {
  if (earlier == later) return "";
  if (path.ends_with("(contents)")) return path + " changed: the data file is not the same";
  if (!earlier.is_object() || !later.is_object()) {
    if (earlier.is_object() || later.is_object())
      return path + (later.is_null() ? " was removed" : " was added or changed");
    return fmt::format("{} was {}, and is now {}", path, shown(earlier), shown(later));
  }
  json keys = earlier;
  if (path != "scenarios") keys.update(later);
  for (const auto& item : keys.items()) {
    const std::string& key = item.key();
    const std::string below = path.empty() || key.empty() ? path + key : fmt::format("{} > {}", path, printable(key));
    std::string found = difference(earlier.value(key, json()), later.value(key, json()), below);
    if (!found.empty()) return found;
  }
  return "";
}

}  // namespace

std::string Design::parameter_label(const Cell& cell) const {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < parameters.size(); ++k)
    parts.push_back(fmt::format("{} = {}", parameters[k], cell.values[k]));
  return join(parts);
}

std::string Design::label(const Cell& cell) const {
  return parameters.empty() ? cell.scenario : fmt::format("{} ({})", cell.scenario, parameter_label(cell));
}

std::string design_to_json(const Design& design) {
  return json(design).dump(-1, ' ', false, json::error_handler_t::replace);
}

Design design_from_json(const std::string& text) {
  try {
    auto design = json::parse(text).get<Design>();
    bool sound = design.replicates <= kMostReplicates;
    for (const Rate& rate : design.rates) sound = sound && rate.cell < design.cells.size() && rate.r_count >= 2;
    for (const Cell& cell : design.cells) {
      sound = sound && cell.first_rate + cell.rate_count <= design.rates.size() &&
              cell.values.size() == design.parameters.size();
    }
    if (!sound) fail("its design does not add up");
    return design;
  } catch (const json::exception&) {
    fail("its design cannot be read");
  }
}

std::string design_difference(const Design& earlier, const Design& later) {
  if (earlier.resolved == later.resolved) return "";
  const json stored = json::parse(earlier.resolved, nullptr, false);
  return stored.is_object() ? difference(stored, json::parse(later.resolved, nullptr, false), "")
                            : "its settings are damaged";
}

std::size_t find_cell(const Design& design, const std::string& scenario, const std::vector<std::string>& choices) {
  std::vector<std::size_t> found;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < design.cells.size(); ++k) {
    if (names.empty() || names.back() != design.cells[k].scenario) names.push_back(design.cells[k].scenario);
    if (names.back() == scenario) found.push_back(k);
  }
  if (found.empty()) fail("the study has no scenario {}. {}", quote(scenario), suggest(scenario, names));
  for (const std::string& choice : choices) {
    const auto parts = split(choice, '=');
    if (parts.size() != 2) fail("the parameter {} should read NAME=VALUE", quote(choice));
    const std::size_t index =
        std::find(design.parameters.begin(), design.parameters.end(), trim(parts[0])) - design.parameters.begin();
    if (index == design.parameters.size()) {
      fail("the study has no parameter {}. {}", quote(parts[0]), suggest(parts[0], design.parameters));
    }
    std::vector<double> values(found.size());
    std::transform(found.begin(), found.end(), values.begin(),
                   [&](std::size_t k) { return design.cells[k].values[index]; });
    std::erase_if(found, [&](std::size_t k) { return design.cells[k].values[index] != parse_number(trim(parts[1])); });
    if (!found.empty()) continue;
    names.clear();
    for (const double value : distinct(values)) names.push_back(fmt::format("{}", value));
    fail("the parameter {} never has the value {}. {}", parts[0], quote(parts[1]), suggest("", names));
  }
  if (found.size() > 1) {
    fail("the scenario has {} parameter combinations, such as {}. Pick one with {} for each", found.size(),
         design.parameter_label(design.cells[found[0]]), spelt("parameter", "NAME=VALUE"));
  }
  return found[0];
}

}  // namespace marklab
