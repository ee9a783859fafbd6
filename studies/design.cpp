#include "studies/design.hpp"

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {

using nlohmann::json;

namespace {

/// These functions list the members for ToJson and FromJson alike. The names are part of the results file's format. A
/// member that format version 1 did not have is optional.
template <class Visit>
void visit_members(Rate& rate, const Visit& visit) {
  visit("cell", rate.cell);
  visit("variant", rate.variant);
  visit("measure", rate.measure);
  visit("statistic", rate.statistic);
  visit("weighting", rate.weighting);
  visit("alpha", rate.alpha);
  visit("r_max", rate.r_max);
  visit("r_count", rate.r_count);
  visit("published", rate.published);
  visit("published_replicates", rate.published_replicates);
  visit.optional("permutations", rate.permutations);
}

template <class Visit>
void visit_members(Cell& cell, const Visit& visit) {
  visit("scenario", cell.scenario);
  visit("values", cell.values);
  visit("first_rate", cell.first_rate);
  visit("rate_count", cell.rate_count);
  visit.optional("truth", cell.truth);
}

template <class Visit>
void visit_members(Design& design, const Visit& visit) {
  visit("name", design.name);
  visit("seed", design.seed);
  visit("replicates", design.replicates);
  visit("parameters", design.parameters);
  visit.list("cells", design.cells);
  visit.list("rates", design.rates);
  visit.optional("keep_curves", design.keep_curves);
}

/// An optional member is left out if it has its default value. A design of format version 1 then gives the same text as
/// it always did, and the checksums of its journal still match.
struct ToJson {
  json& object;

  void operator()(const char* name, const auto& value) const { object[name] = value; }
  template <class Value>
  void optional(const char* name, const Value& value) const {
    if (value != Value()) object[name] = value;
  }
  void list(const char* name, auto& items) const {
    json& array = object[name] = json::array();
    for (auto& item : items) visit_members(item, ToJson{array.emplace_back()});
  }
};

struct FromJson {
  const json& object;

  void operator()(const char* name, auto& value) const { object.at(name).get_to(value); }
  void operator()(const char* name, std::vector<double>& values) const {
    // JSON has no NaN, so it was written as null.
    for (const json& value : object.at(name)) values.push_back(value.is_null() ? kNaN : value.get<double>());
  }
  void optional(const char* name, auto& value) const {
    if (object.contains(name)) (*this)(name, value);
  }
  void list(const char* name, auto& items) const {
    for (const json& item : object.at(name)) visit_members(items.emplace_back(), FromJson{item});
  }
};

}  // namespace

std::map<std::string, double> Design::parameters_of(const Cell& cell) const {
  std::map<std::string, double> own;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (!std::isnan(cell.values[k])) own[parameters[k]] = cell.values[k];
  }
  return own;
}

std::string Design::parameter_label(const Cell& cell) const {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (!std::isnan(cell.values[k])) parts.push_back(fmt::format("{} = {}", parameters[k], cell.values[k]));
  }
  return join(parts);
}

std::string Design::label(const Cell& cell) const {
  return parameter_label(cell).empty() ? cell.scenario : fmt::format("{} ({})", cell.scenario, parameter_label(cell));
}

bool follows_revision_2(const Design& design) {
  return !json::parse(design.resolved, nullptr, false).contains(kRulesKey);
}

std::string searched_parameter(const Design& design) {
  const json settings = json::parse(design.resolved, nullptr, false);
  const json::json_pointer name("/search/for");
  return settings.contains(name) && settings.at(name).is_string() ? settings.at(name).get<std::string>() : "";
}

std::string design_to_json(const Design& design) {
  json object;
  Design copy = design;
  visit_members(copy, ToJson{object});
  return object.dump(-1, ' ', false, json::error_handler_t::replace);
}

Design design_from_json(const std::string& text) {
  try {
    Design design;
    const json object = json::parse(text);
    visit_members(design, FromJson{object});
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
    if (std::isnan(design.cells[found[0]].values[index]))
      fail("the scenario {} has no parameter {}", quote(scenario), quote(parts[0]));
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
