#include "io/geometry/coordinates.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/angles.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

Pairs candidate_pairs(const Table& table, const Georeference& georeference) {
  if (const GivenColumns* given = table.given(); given != nullptr && given->x && given->y)
    return {{*given->x, *given->y}};
  if (table.system()) return {{0, 1}};
  Pairs pairs = coordinate_pairs(table.own_columns());
  const auto may_be_a_size = [&](const auto& pair) { return !names_a_position(table.columns()[pair.first]); };
  if (!std::all_of(pairs.begin(), pairs.end(), may_be_a_size)) std::erase_if(pairs, may_be_a_size);
  if (const auto& known = table.recognised()) {
    // A user may have added a pair of their own to an export. Where that is the only plain one, it is meant.
    const auto& usual = known->known->columns;
    if (pairs.size() != 1 || std::count(usual.begin(), usual.end(), table.columns()[pairs[0].first]) > 0)
      pairs = {{known->x, known->y}};
  }
  const Pairs degrees = degree_pairs(table.own_columns());
  return !degrees.empty() && (pairs.empty() || georeference.expects_degrees()) ? degrees : pairs;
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
    pairs = candidate_pairs(table, georeference);
    std::erase_if(pairs, [&](const auto& pair) {
      return (axes[0] && axes[0]->column().value_or(pair.first) != pair.first) ||
             (axes[1] && axes[1]->column().value_or(pair.second) != pair.second);
    });
  }
  if (const auto polar = pairs.empty() ? polar_formulas(table) : std::nullopt) {
    fail(
        "{}: no columns are plainly x and y, but there is a distance and a bearing. If that is in degrees, clockwise "
        "from north, give {}",
        table.name(), spelt_coordinates(polar->first, polar->second));
  }
  if (pairs.empty()) {
    fail("{}: {}. Name the coordinates with {} and {}. {}", table.name(),
         table.has_header() ? "no columns are plainly x and y" : "there is no header, so the columns go by number",
         spelt("x"), spelt("y"), suggest("", table.own_columns()));
  }
  if (pairs.size() > 1) {
    std::vector<std::string> options;
    for (const auto& pair : pairs) {
      static_cast<void>(table.column(table.columns()[pair.first]));  // This throws if two columns have the name.
      options.push_back(spelt_coordinates(table.columns()[pair.first], table.columns()[pair.second]));
    }
    // Columns such as XMin and XMax bound each object, so we first offer the middle of that box.
    if (pairs.size() == 2 && lower(join(options)).find("min") != std::string::npos) {
      const auto middle = [&](std::size_t a, std::size_t b) {
        return fmt::format("(`{}` + `{}`) / 2", table.columns()[a], table.columns()[b]);
      };
      options.insert(options.begin(), spelt_coordinates(middle(pairs[0].first, pairs[1].first),
                                                        middle(pairs[0].second, pairs[1].second)));
    }
    fail("{}: several columns could be x and y. Give {}", table.name(), join(options, ", or "));
  }
  const bool has_geometry = table.system() || (table.given() != nullptr && table.given()->x);
  Coordinates found{axes[0].value_or(TableValues(table, pairs[0].first)),
                    axes[1].value_or(TableValues(table, pairs[0].second)), x.empty() && y.empty() && !has_geometry};
  if (found.x.column() && found.x.column() == found.y.column())
    fail("{}: x and y are the same column, {}", table.name(), quote(found.x.name()));
  return found;
}

}  // namespace marklab
