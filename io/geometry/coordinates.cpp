#include "io/geometry/coordinates.hpp"

#include <array>
#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Pairs = std::vector<std::pair<std::size_t, std::size_t>>;

std::string spelt_pair(const std::string& x, const std::string& y) { return spelt("x", x) + " " + spelt("y", y); }

Pairs degree_pairs(std::span<const std::string> names) {
  Pairs pairs;
  for (std::size_t x = 0; x < names.size(); ++x) {
    for (std::size_t y = 0; names_longitude(names[x]) && y < names.size() && pairs.size() < 10; ++y) {
      if (y != x && names_latitude(names[y])) pairs.emplace_back(x, y);
    }
  }
  return pairs;
}

Pairs candidate_pairs(const Table& table, const Georeference& georeference) {
  if (const GivenColumns* given = table.given(); given != nullptr && given->x && given->y)
    return {{*given->x, *given->y}};
  if (table.system()) return {{0, 1}};
  Pairs pairs = coordinate_pairs(table.own_columns());
  const auto unplain = [&](const auto& pair) { return !names_a_position(table.columns()[pair.first]); };
  if (!std::all_of(pairs.begin(), pairs.end(), unplain)) std::erase_if(pairs, unplain);
  const Pairs degrees = degree_pairs(table.own_columns());
  return !degrees.empty() && (pairs.empty() || georeference.expects_degrees()) ? degrees : pairs;
}

/// Of a sample of rows, as far as the cells are numbers.
std::vector<double> loose_numbers(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  std::vector<double> values;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, column);
    if (is_word(cell)) return {};
    values.push_back(number_with(cell, cell.find(',') == std::string_view::npos ? '.' : ',').value_or(kNaN));
  }
  return values;
}

/// How many offsets take `local` to `whole`; 0 if that takes too many to be more than chance.
std::size_t count_offsets(const std::vector<double>& local, const std::vector<double>& whole) {
  std::vector<Point> both;
  for (std::size_t k = 0; k < whole.size(); ++k) {
    if (!std::isnan(local[k] + whole[k])) both.push_back({local[k], whole[k]});
  }
  if (both.size() < 20) return 0;
  // The other may be in another unit, or upside down.
  std::vector<double> slopes;
  for (std::size_t k = 1; k < both.size(); ++k) {
    if (both[k].x != both[k - 1].x) slopes.push_back((both[k].y - both[k - 1].y) / (both[k].x - both[k - 1].x));
  }
  if (slopes.empty()) return 0;
  const Box box = Box::of(both);
  const double slope = quantile(slopes, 0.5);
  // Exactly, or else allowing for the rounding of either.
  for (const auto& [scale, fineness] :
       {std::pair{1.0, 1e-4}, {-1.0, 1e-4}, {slope, 1e-4}, {1.0, 0.03}, {slope, 0.03}}) {
    const double step = fineness * std::abs(scale) * box.width();
    if (!(step > 0)) continue;
    std::vector<double> offsets;
    std::vector<double> values;
    for (const Point pair : both) {
      offsets.push_back(std::floor((pair.y - scale * pair.x) / step + 0.37));
      values.push_back(std::floor(pair.y / step));
    }
    const std::size_t count = distinct(offsets).size();
    if (3 * count <= distinct(values).size()) return box.height() > 1.5 * std::abs(scale) * box.width() ? count : 1;
  }
  return 0;
}

}  // namespace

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
  if (pairs.empty()) {
    fail("{}: {}. Name the coordinates with {} and {}. {}", table.name(),
         table.has_header() ? "no columns are plainly x and y" : "there is no header, so the columns go by number",
         spelt("x"), spelt("y"), suggest("", table.own_columns()));
  }
  if (pairs.size() > 1) {
    std::vector<std::string> options;
    for (const auto& pair : pairs) {
      static_cast<void>(table.column(table.columns()[pair.first]));  // Refuses a name that two columns have.
      options.push_back(spelt_pair(table.columns()[pair.first], table.columns()[pair.second]));
    }
    if (pairs.size() == 2 && lower(join(options)).find("min") != std::string::npos) {
      const auto middle = [&](std::size_t a, std::size_t b) {
        return fmt::format("(`{}` + `{}`) / 2", table.columns()[a], table.columns()[b]);
      };
      options.insert(options.begin(),
                     spelt_pair(middle(pairs[0].first, pairs[1].first), middle(pairs[0].second, pairs[1].second)));
    }
    fail("{}: several columns could be x and y. Give {}", table.name(), join(options, ", or "));
  }
  const bool placed = table.system() || (table.given() != nullptr && table.given()->x);
  Coordinates found{axes[0].value_or(TableValues(table, pairs[0].first)),
                    axes[1].value_or(TableValues(table, pairs[0].second)), x.empty() && y.empty() && !placed};
  if (found.x.column() && found.x.column() == found.y.column())
    fail("{}: x and y are the same column, {}", table.name(), quote(found.x.name()));
  for (const auto column : {found.x.column(), found.y.column()}) {
    if (column && !georeference.is_told() &&
        (names_degrees(table.columns()[*column]) || names_degrees(table.unit(*column))))
      refuse_degrees(table.name() + ", column " + quote(table.columns()[*column]));
  }
  return found;
}

std::string doubt_about_names(const Table& table, const Coordinates& coordinates) {
  const std::string& x = coordinates.x.name();
  if (!coordinates.is_guess || names_a_position(x) || names_degrees(x)) return "";
  return fmt::format(
      "{}: {} and {} were taken for the coordinates, though their names could be those of sizes. If they are the "
      "places, say so with {}.",
      table.name(), quote(x), quote(coordinates.y.name()), spelt_pair(x, coordinates.y.name()));
}

void require_whole_coordinates(const Table& table, const Coordinates& coordinates,
                               const std::vector<std::size_t>& rows) {
  constexpr std::size_t kMostColumns = 100;
  constexpr std::size_t kRun = 12;
  if (!coordinates.is_guess) return;
  // Runs of rows from all over the table, of which each may well lie in one field of view.
  std::vector<std::size_t> sample;
  for (std::size_t start = 0; start < rows.size(); start += std::max(kRun, rows.size() / 50)) {
    sample.insert(sample.end(), rows.data() + start, rows.data() + std::min(rows.size(), start + kRun));
  }
  const std::array own{coordinates.x.column().value_or(0), coordinates.y.column().value_or(0)};
  const std::array local{loose_numbers(table, own[0], sample), loose_numbers(table, own[1], sample)};
  std::array<std::pair<std::size_t, std::size_t>, 2> best{};  // A count of offsets, and its column.
  for (std::size_t k = 0;
       k < std::min(kMostColumns, table.own_columns().size()) && !local[0].empty() && !local[1].empty(); ++k) {
    if (k == own[0] || k == own[1]) continue;
    const auto values = loose_numbers(table, k, sample);
    for (const std::size_t axis : {0, 1}) {
      if (const std::size_t count = count_offsets(local.at(axis), values); count > best.at(axis).first)
        best.at(axis) = {count, k};
    }
  }
  if (best[0].first * best[1].first < 2 || best[0].second == best[1].second) return;
  const std::string& x = table.columns()[best[0].second];
  const std::string& y = table.columns()[best[1].second];
  fail(
      "{}: {} and {} seem to be measured within quadrats or fields of view, and {} and {} across all of them. Give {}; "
      "or {} if those are meant",
      table.name(), quote(coordinates.x.name()), quote(coordinates.y.name()), quote(x), quote(y), spelt_pair(x, y),
      spelt_pair(coordinates.x.name(), coordinates.y.name()));
}

}  // namespace marklab
