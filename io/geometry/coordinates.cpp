#include "io/geometry/coordinates.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/angles.hpp"
#include "io/checks/remedy.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

Pairs candidate_pairs(const Table& table, const Georeference& georeference, bool has_one_axis) {
  if (const GivenColumns* given = table.given(); given != nullptr && given->x && given->y)
    return {{*given->x, *given->y}};
  if (table.system()) return {{0, 1}};
  Pairs pairs = coordinate_pairs(table.own_columns());
  const auto may_be_a_size = [&](const auto& pair) { return !names_a_position(table.columns()[pair.first]); };
  if (!std::all_of(pairs.begin(), pairs.end(), may_be_a_size)) std::erase_if(pairs, may_be_a_size);
  if (const auto& known = table.recognised(); known && (!has_one_axis || pairs.empty())) {
    // A user may have added a pair of their own to an export. Where that is the only plain one, it is meant.
    const auto& usual = known->known->columns;
    if (pairs.size() != 1 || std::count(usual.begin(), usual.end(), table.columns()[pairs[0].first]) > 0)
      pairs = {{known->x, known->y}};
  }
  const Pairs degrees = degree_pairs(table.own_columns());
  return !degrees.empty() && (pairs.empty() || georeference.expects_degrees()) ? degrees : pairs;
}

/// Returns how far the column's numbers spread, or 0 if it cannot be read.
double span_of_column(const Table& table, std::size_t column) {
  try {
    auto values = table.numbers(column, table.all_rows());
    std::erase_if(values, [](double value) { return std::isnan(value); });
    return values.empty()
               ? 0
               : *std::max_element(values.begin(), values.end()) - *std::min_element(values.begin(), values.end());
  } catch (const InputError&) {
    return 0;
  }
}

[[noreturn]] void refuse_several_pairs(const Table& table, const Pairs& pairs) {
  std::vector<std::pair<std::string, std::string>> choices;
  std::size_t widest = 0;
  for (const auto& pair : pairs) {
    static_cast<void>(table.column(table.columns()[pair.first]));  // This throws if two columns have the name.
    // Offsets within a quadrat span less than the coordinates across the plot.
    if (span_of_column(table, pair.first) > span_of_column(table, pairs[widest].first)) widest = choices.size();
    choices.emplace_back(table.columns()[pair.first], table.columns()[pair.second]);
  }
  // Columns such as XMin and XMax bound each object, so we first offer the middle of that box.
  if (pairs.size() == 2 && lower(choices[0].first + " " + choices[1].first).find("min") != std::string::npos) {
    choices.emplace(choices.begin(), fmt::format("(`{}` + `{}`) / 2", choices[0].first, choices[1].first),
                    fmt::format("(`{}` + `{}`) / 2", choices[0].second, choices[1].second));
    widest = 0;
  }
  std::vector<std::string> options;
  options.reserve(choices.size());
  for (const auto& [x, y] : choices) options.push_back(spelt_coordinates(x, y));
  fail_with_remedy({{"x", choices[widest].first}, {"y", choices[widest].second}},
                   "{}: several columns could be x and y. Give {}", table.name(), join(options, ", or "));
}

}  // namespace

std::string spelt_coordinates(const std::string& x, const std::string& y) {
  return spelt_together({spelt("x", x), spelt("y", y)});
}

Coordinates find_coordinates(const Table& table, const std::string& x, const std::string& y,
                             const Georeference& georeference) {
  std::array<std::optional<TableValues>, 2> axes;
  if (!x.empty()) axes[0].emplace(table, x);
  if (!y.empty()) axes[1].emplace(table, y);
  Pairs pairs{{}};
  if (!axes[0] || !axes[1]) {
    pairs = candidate_pairs(table, georeference, axes[0] || axes[1]);
    std::erase_if(pairs, [&](const auto& pair) {
      return (axes[0] && axes[0]->column().value_or(pair.first) != pair.first) ||
             (axes[1] && axes[1]->column().value_or(pair.second) != pair.second);
    });
  }
  if (const auto polar = pairs.empty() ? polar_formulas(table) : std::nullopt) {
    fail_with_remedy({{"x", polar->first}, {"y", polar->second}},
                     "{}: no columns are plainly x and y, but there is a distance and a bearing. If that runs "
                     "clockwise from north, give {}",
                     table.name(), spelt_coordinates(polar->first, polar->second));
  }
  if (pairs.empty()) {
    fail("{}: {}. Name the coordinates with {} and {}. {}", table.name(),
         table.has_header() ? "no columns are plainly x and y" : "there is no header, so the columns go by number",
         spelt("x"), spelt("y"), suggest("", table.own_columns()));
  }
  if (pairs.size() > 1) refuse_several_pairs(table, pairs);
  const bool has_geometry = table.system() || (table.given() != nullptr && table.given()->x);
  Coordinates found{axes[0].value_or(TableValues(table, pairs[0].first)),
                    axes[1].value_or(TableValues(table, pairs[0].second)), x.empty() && y.empty() && !has_geometry};
  if (found.x.column() && found.x.column() == found.y.column())
    fail("{}: x and y are the same column, {}", table.name(), quote(found.x.name()));
  return found;
}

}  // namespace marklab
