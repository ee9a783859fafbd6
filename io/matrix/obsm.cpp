#include "io/matrix/obsm.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Returns the indices of the columns that are x, y and any z, or none if that cannot be told.
std::vector<std::size_t> axes_among(const std::vector<std::string>& names) {
  auto pairs = coordinate_pairs(names);
  if (pairs.empty()) pairs = degree_pairs(names);
  if (pairs.size() == 1) {
    std::vector axes{pairs[0].first, pairs[0].second};
    if (const auto z = third_coordinate(names, pairs[0])) {
      axes.push_back(*z);
    }
    return axes;
  }
  std::vector<std::size_t> axes(pairs.empty() && (names.size() == 2 || names.size() == 3) ? names.size() : 0);
  std::iota(axes.begin(), axes.end(), 0);
  return axes;
}

}  // namespace

void name_obsm_coordinates(GivenColumns& table, std::pair<std::size_t, std::size_t> range, const std::string& entry) {
  const auto columns = std::span(table.columns).subspan(range.first, range.second - range.first);
  std::vector<std::string> own_names;
  for (const Marks& column : columns) own_names.push_back(column.name);
  auto axes = axes_among(own_names);
  if (axes.empty()) {
    fail("{} should hold two or three coordinates for each point, or have columns named x and y", quote(entry));
  }
  table.has_doubtful_z = axes.size() == 2 && columns.size() == 3;
  if (table.has_doubtful_z) axes.push_back(3 - axes[0] - axes[1]);
  const auto names = axis_names(axes.size());
  for (Marks& column : std::span(table.columns).first(range.first)) {
    if (std::count(names.begin(), names.end(), fold_name(column.name)) > 0) column.name.insert(0, "obs_");
  }
  for (Marks& column : columns) column.name.insert(0, "obsm_");
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    Marks& column = columns[axes[axis]];
    if (!column.problem.empty() && axis < 2) throw InputError(column.problem);
    column.name = names[axis];
  }
  table.has_obsm = true;
  table.are_degrees = names_degrees(own_names[axes[0]]);
}

void name_given_obsm_coordinates(GivenColumns& table) {
  constexpr std::string_view kPrefix = "obsm\t";
  std::pair<std::size_t, std::size_t> range{table.columns.size(), 0};
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    if (!table.columns[k].name.starts_with(kPrefix)) continue;
    table.columns[k].name.erase(0, kPrefix.size());
    range = {std::min(range.first, k), k + 1};
  }
  if (range.second > 0) name_obsm_coordinates(table, range, "obsm");
}

}  // namespace marklab
