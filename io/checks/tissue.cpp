#include "io/checks/tissue.hpp"

#include "core/base/text.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

std::optional<std::size_t> tissue_column(const Table& table) {
  const auto& known = table.recognised();
  // An export without a header may still have numbers for its names.
  const auto names = known && !table.has_header() ? std::span(known->known->columns) : table.own_columns();
  const auto found =
      std::find_if(names.begin(), names.end(), [](const std::string& name) { return fold_name(name) == "in tissue"; });
  return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

bool says_off_tissue(std::string_view cell) { return parse_number(cell) == 0 || lower(cell) == "false"; }

}  // namespace

std::vector<std::size_t> rows_off_tissue(const Table& table, const std::vector<std::size_t>& rows) {
  const auto column = tissue_column(table);
  if (!column) return {};
  std::vector<std::size_t> off;
  for (const std::size_t row : rows) {
    if (says_off_tissue(table.cell(row, *column))) off.push_back(row);
  }
  return off;
}

ReadingDoubts doubts_about_tissue(const Table& table, const std::vector<std::size_t>& rows) {
  const auto column = tissue_column(table);
  const std::size_t off = rows_off_tissue(table, rows).size();
  if (!column || off == 0) return {};
  for (const std::size_t row : rows) {
    const std::string_view flag = table.cell(row, *column);
    if (says_off_tissue(flag) || flag.empty()) continue;
    return {
        reading_doubt::SpotsOffTissue{.count = off, .condition = fmt::format("{}={}", table.columns()[*column], flag)}};
  }
  return {};
}

}  // namespace marklab
