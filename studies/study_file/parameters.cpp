#include "studies/study_file/parameters.hpp"

#include <algorithm>
#include <set>

#include "core/base/text.hpp"
#include "core/formula/parser.hpp"

namespace marklab {
namespace {

// A parameter with one value adds no cells, so kMostCells does not limit their number. Yet every cell stores them all.
constexpr std::size_t kMostParameters = 1000;

void require_few_cells(const ParameterLists& lists, const YamlNode& owner) {
  double cells = 1;
  for (const auto& list : lists) cells *= static_cast<double>(list.second.size());
  if (cells > kMostCells) owner.refuse(fmt::format("a study may have at most {} cells", kMostCells));
  if (lists.size() > kMostParameters)
    owner.refuse(fmt::format("a scenario may have at most {} parameters", kMostParameters));
}

/// Warns of two likely slips. In [0,5, 1,5] only some commas lack a space, so those may be decimal commas. In [1 - 2],
/// or in a badly indented list, several numbers have become one value.
void warn_of_misread_values(const YamlNode& list, std::vector<std::string>& warnings) {
  const auto items = list.items();
  const auto touching =
      std::count_if(items.begin(), items.end(), [](const YamlNode& item) { return item.touches_next(); });
  if (touching > 0 && static_cast<std::size_t>(touching) + 1 < items.size()) {
    warnings.push_back(
        list.complaint(fmt::format("every comma separates two values, so there are {}. Write decimals with a point, "
                                   "and do not separate the thousands.",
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

}  // namespace

ParameterLists read_parameters(const YamlNode& owner, ParameterLists inherited, std::vector<std::string>& warnings) {
  if (owner.find("parameters") == nullptr) return inherited;
  const std::set<std::string> taken{"x",         "y",          "pi",
                                    "intensity", "field",      "nn_distance",
                                    "scenario",  "variant",    "measure",
                                    "statistic", "weighting",  "replicates",
                                    "failed",    "rejected",   "rate",
                                    "mc_se",     "ci_low",     "ci_high",
                                    "missing",   "difference", "difference_se",
                                    "rate_id",   "published",  "published_agrees"};
  for (const YamlNode& entry : owner.at("parameters").entries()) {
    if (!is_plain_name(entry.key()))
      entry.refuse("a parameter's name must start with a letter, and may then have letters, digits, _ and dots");
    if (taken.contains(entry.key())) entry.refuse("formulas or the summary use this name. Choose another");
    warn_of_misread_values(entry, warnings);
    std::vector<double> values;
    // Adding 0.0 turns -0 into 0, which would otherwise give a cell another label and another random stream.
    for (const YamlNode& item : entry.items()) values.push_back(number_in(item, {}) + 0.0);
    if (distinct(values).size() < values.size()) entry.refuse("a value is listed twice");
    const auto same =
        std::find_if(inherited.begin(), inherited.end(), [&](const auto& list) { return list.first == entry.key(); });
    if (same != inherited.end()) {
      same->second = values;
    } else {
      inherited.emplace_back(entry.key(), values);
    }
    require_few_cells(inherited, entry);
  }
  return inherited;
}

std::vector<Parameters> cross(const ParameterLists& lists, const YamlNode& owner) {
  require_few_cells(lists, owner);
  std::vector<Parameters> combinations(1);
  for (const auto& [name, values] : lists) {
    std::vector<Parameters> crossed;
    for (Parameters& start : combinations) {
      for (const double value : std::span(values).first(values.size() - 1)) crossed.emplace_back(start)[name] = value;
      crossed.emplace_back(std::move(start))[name] = values.back();
    }
    combinations = std::move(crossed);
  }
  return combinations;
}

}  // namespace marklab
