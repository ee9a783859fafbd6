#include "studies/extension.hpp"

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

using nlohmann::json;

std::string shown(const json& value) {
  return value.is_null() ? "not set" : quote(value.is_string() ? value.get<std::string>() : value.dump());
}

/// Makes two variants' settings compare equal where one names an option and the other has the same value by default.
void drop_implied_options(json& earlier, json& later) {
  const json automatic = later.value(kAutomaticNormalisation, earlier.value(kAutomaticNormalisation, json()));
  // Revision 2 did not store group_null, because it always shuffled the subjects.
  if (later.contains("group_null")) earlier.emplace("group_null", "shuffle");
  if (earlier.contains("group_null")) later.emplace("group_null", "shuffle");
  for (json* options : {&earlier, &later}) {
    options->erase(kAutomaticNormalisation);
    if (options->value("normalisation", json()) == automatic) options->erase("normalisation");
  }
}

// The resolved settings are a tree. The path to an analysis option is
//   "scenarios" > SCENARIO > PARAMETER VALUES > "analysis" > VARIANT > OPTION
// and these are the lengths of the paths that end at its second, fourth, fifth and sixth key.
constexpr std::size_t kScenarioDepth = 2;
constexpr std::size_t kCellKeyDepth = 4;
constexpr std::size_t kVariantDepth = 5;
constexpr std::size_t kOptionDepth = 6;

/// Walks the resolved settings of two designs, and describes the first difference that an extension may not have.
class SettingsComparison {
 public:
  std::string between(json earlier, json later) {
    if (is_within(kVariantDepth, "analysis") && earlier.is_object() && later.is_object())
      drop_implied_options(earlier, later);
    if (earlier == later || may_change()) return "";
    const std::string path = describe_path();
    if (path.ends_with("(contents)")) return path + " changed: the data file is not the same";
    if (!earlier.is_object() || !later.is_object()) {
      if (earlier.is_object() || later.is_object())
        return path + (later.is_null() ? " was removed" : " was added or changed");
      if (only_gained_values(earlier, later)) return "";
      const bool is_new_default = path.ends_with("> group_null") && earlier == "shuffle";
      return fmt::format("{} was {}, and is now {}{}", path, shown(earlier), shown(later),
                         is_new_default ? " (to go on as before, put group_null: shuffle under analysis)" : "");
    }
    json keys = earlier;
    if (!may_gain_keys()) keys.update(later);
    for (const auto& item : keys.items()) {
      path_.push_back(item.key());
      std::string found = between(earlier.value(item.key(), json()), later.value(item.key(), json()));
      if (!found.empty()) return found;
      path_.pop_back();
    }
    return "";
  }

 private:
  /// Returns whether the current path has this length, and leads through this key of a cell.
  [[nodiscard]] bool is_within(std::size_t depth, const char* key) const {
    return path_.size() == depth && path_[0] == "scenarios" && path_[kCellKeyDepth - 1] == key;
  }

  /// An extension may add scenarios, cells of a scenario, and variants of a cell.
  [[nodiscard]] bool may_gain_keys() const {
    return (!path_.empty() && path_[0] == "scenarios" && path_.size() <= kScenarioDepth) ||
           is_within(kCellKeyDepth, "analysis");
  }

  /// The lists of variants and of statistics may change here, because Renumbering finds out whether an item was
  /// removed.
  [[nodiscard]] bool may_change() const {
    return is_within(kCellKeyDepth, "variants") || (is_within(kOptionDepth, "analysis") && path_.back() == "statistic");
  }

  [[nodiscard]] bool only_gained_values(const json& earlier, const json& later) const {
    if (path_.size() != 2 || path_[0] != "parameters" || path_[1] == "(order)" || !earlier.is_array() ||
        !later.is_array())
      return false;
    return std::all_of(earlier.begin(), earlier.end(),
                       [&](const json& value) { return std::find(later.begin(), later.end(), value) != later.end(); });
  }

  [[nodiscard]] std::string describe_path() const {
    auto parts = path_;
    std::erase(parts, "");
    return printable(join(parts, " > "));
  }

  std::vector<std::string> path_;
};

/// A study that names no variants has a single one, called "default". If the study gains variants, its stored results
/// belong to the variant named "default", or else to the first. Returns the name of that variant.
std::string variant_replacing_default(const Design& later, const Cell& cell) {
  const auto rates = std::span(later.rates).subspan(cell.first_rate, cell.rate_count);
  const bool has_one =
      std::any_of(rates.begin(), rates.end(), [](const Rate& rate) { return rate.variant == "default"; });
  return has_one || rates.empty() ? "default" : rates[0].variant;
}

/// The settings keep the single variant of a study without variants under the key "". If the later study has named
/// variants, this moves those earlier settings to the key `name`, so that the two can be compared.
void name_sole_variant(json& earlier, const json& later, const std::string& name) {
  const json::json_pointer path("/analysis");
  if (!earlier.contains("scenarios") || !later.contains("scenarios") || later["scenarios"].empty() ||
      later["scenarios"].front().front().value(path, json()).contains(""))
    return;
  for (json& scenario : earlier["scenarios"]) {
    for (json& cell : scenario) {
      if (!cell.value(path, json()).contains("")) continue;
      cell[path] = json{{name, cell[path][""]}};
    }
  }
}

}  // namespace

std::string design_difference(const Design& earlier, const Design& later) {
  if (earlier.resolved == later.resolved) return "";
  try {
    json stored = json::parse(earlier.resolved);
    json wanted = json::parse(later.resolved);
    stored.erase(kRulesKey);
    wanted.erase(kRulesKey);
    name_sole_variant(stored, wanted, variant_replacing_default(later, later.cells.at(0)));
    const std::string found = SettingsComparison().between(stored, wanted);
    return !found.empty() ? found : Renumbering(earlier, later).lost();
  } catch (const json::exception&) {
    return "its settings are damaged";
  }
}

Renumbering::Renumbering(const Design& earlier, const Design& later) {
  std::map<std::pair<std::string, std::map<std::string, double>>, std::uint32_t> cells;
  for (std::uint32_t k = 0; k < later.cells.size(); ++k)
    cells[{later.cells[k].scenario, later.parameters_of(later.cells[k])}] = k;
  for (const Cell& cell : earlier.cells) {
    const auto found = cells.find({cell.scenario, earlier.parameters_of(cell)});
    if (found == cells.end()) {
      lost_ = printable(earlier.label(cell)) + " was removed";
      return;
    }
    const Cell& later_cell = later.cells[found->second];
    const auto rates = std::span(later.rates).subspan(later_cell.first_rate, later_cell.rate_count);
    Place& place = places_.emplace_back(Place{.cell = found->second, .rate_count = later_cell.rate_count});
    for (const Rate& rate : std::span(earlier.rates).subspan(cell.first_rate, cell.rate_count)) {
      const std::string variant =
          rate.variant == "default" ? variant_replacing_default(later, later_cell) : rate.variant;
      const auto same = std::find_if(rates.begin(), rates.end(), [&](const Rate& other) {
        return other.variant == variant && other.measure == rate.measure && other.statistic == rate.statistic &&
               other.weighting == rate.weighting;
      });
      if (same == rates.end()) {
        lost_ =
            fmt::format("the statistic {} was removed from {}", quote(rate.statistic), printable(earlier.label(cell)));
        return;
      }
      place.rates.push_back(same - rates.begin());
    }
  }
}

void Renumbering::apply(Record& record) const {
  if (record.cell >= places_.size() || record.tests.size() != places_[record.cell].rates.size())
    fail("a stored replicate does not fit the study's design");
  const Place& place = places_[record.cell];
  std::vector<TestRecord> tests(place.rate_count, {.is_done = false});
  for (std::size_t k = 0; k < record.tests.size(); ++k) tests[place.rates[k]] = std::move(record.tests[k]);
  record.cell = place.cell;
  record.tests = std::move(tests);
}

}  // namespace marklab
