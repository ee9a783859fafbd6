#include "io/tables/table_header.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Names = std::vector<std::string>;

std::map<std::string, int> count_names(const Names& names) {
  std::map<std::string, int> counts;
  for (const std::string& name : names) ++counts[name];
  return counts;
}

bool has_gaps_or_repeats(const Names& names, std::size_t width) {
  const auto counts = count_names(names);
  return names.size() < width || counts.size() < names.size() || counts.contains("");
}

/// Returns whether a second row of names stands right above the header. A title does not count, as it fills only one
/// cell.
bool has_upper_row(const Rows& rows, const TableLayout& layout, std::size_t header) {
  if (header == 0 || rows[header - 1].line + 1 != rows[header].line || rows[header - 1].is_remark) return false;
  const Names upper = header_names(rows, header - 1);
  const bool fits = upper.size() >= 2 && upper.size() <= layout.width && 2 * rows[header - 1].width > layout.width;
  return fits && std::none_of(upper.begin(), upper.end(), is_number);
}

void merge_names(Names upper, Names lower, TableHeader& header) {
  const std::size_t width = std::max(upper.size(), lower.size());
  upper.resize(width);
  lower.resize(width);
  const auto counts = count_names(lower);
  header.names = lower;
  std::string spanning;
  for (std::size_t k = 0; k < width; ++k) {
    if (!upper[k].empty()) spanning = upper[k];
    const std::string both(trim(spanning + " " + lower[k]));
    if (lower[k].empty() || (is_unit(lower[k]) && !upper[k].empty())) {
      header.names[k] = upper[k];
    } else if (counts.at(lower[k]) > 1) {
      header.names[k] = both;
    }
    for (const std::string& alias : {both, upper[k], lower[k]}) {
      if (!alias.empty()) header.aliases.emplace_back(alias, k);
    }
  }
}

}  // namespace

TableHeader read_header(const Rows& rows, const TableLayout& layout) {
  TableHeader header;
  if (!layout.header) {
    for (std::size_t k = 0; k < layout.width; ++k) header.names.push_back(std::to_string(k + 1));
    return header;
  }
  header.names = header_names(rows, *layout.header);
  if (header.names[0] == "#" && header.names.size() == layout.width + 1) header.names.erase(header.names.begin());
  if (layout.units) header.units = header_names(rows, *layout.units);
  const bool has_units = std::any_of(header.units.begin(), header.units.end(), is_unit);
  if (layout.units && !has_units && has_gaps_or_repeats(header.names, header.units.size())) {
    merge_names(header.names, header.units, header);
    return header;
  }
  if (has_upper_row(rows, layout, *layout.header))
    merge_names(header_names(rows, *layout.header - 1), header.names, header);
  header.has_doubtful_units = layout.units && !has_units;
  return header;
}

}  // namespace marklab
