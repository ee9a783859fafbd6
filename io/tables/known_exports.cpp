#include "io/tables/known_exports.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

bool is_whole_number(std::string_view cell) {
  const auto number = parse_number(cell);
  return number && *number == std::floor(*number);
}

/// Space Ranger wrote no header before version 2. A barcode is 16 bases, a hyphen and a number.
bool are_visium_spots(const Rows& data) {
  constexpr std::size_t kBases = 16;
  std::size_t spots = 0;
  for (std::size_t row = 0; row < data.size(); ++row) {
    const std::string_view barcode = data.cell(row, 0);
    const auto flag = parse_number(data.cell(row, 1));
    spots +=
        barcode.size() >= kBases && barcode.find_first_not_of("ACGT") >= kBases && (flag == 0 || flag == 1) ? 1 : 0;
  }
  // A header has no barcode, and one spoilt row should get its own error.
  return 2 * spots > data.size() && is_whole_number(data.cell(0, 2));
}

/// Each node of a tracing names its parent. That is mostly the node next to it in the file. The root's is -1.
bool are_traced_nodes(const Rows& data) {
  constexpr std::size_t kParent = 6;
  std::size_t chained = 0;
  for (std::size_t row = 0; row < data.size(); ++row) {
    const std::string_view parent = data.cell(row, kParent);
    if (!is_whole_number(data.cell(row, 0)) || !is_whole_number(data.cell(row, 1)) || !is_whole_number(parent))
      return false;
    const auto is_parent = [&](std::size_t other) {
      return other < data.size() && parse_number(data.cell(other, 0)) == parse_number(parent);
    };
    chained += is_parent(row - 1) || is_parent(row + 1) ? 1 : 0;
  }
  return 2 * chained > data.size() ||
         (parse_number(data.cell(0, kParent)) == -1 && data.size() > 1 && data.cell(1, kParent) == data.cell(0, 0));
}

const std::vector<KnownExport>& known_exports() {
  static const std::vector<KnownExport> exports{
      // A pixel's column runs along x, although its row stands first.
      {.name = "Visium",
       .contents = "Visium's spot positions",
       .columns = {"barcode", "in_tissue", "array_row", "array_col", "pxl_row_in_fullres", "pxl_col_in_fullres"},
       .x = "pxl_col_in_fullres",
       .y = "pxl_row_in_fullres",
       .fits_rows = are_visium_spots},
      {.name = "Xenium",
       .contents = "Xenium's cells",
       .columns = {"cell_id", "x_centroid", "y_centroid"},
       .x = "x_centroid",
       .y = "y_centroid"},
      {.name = "Xenium",
       .contents = "Xenium's transcripts",
       .columns = {"transcript_id", "x_location", "y_location"},
       .x = "x_location",
       .y = "y_location"},
      {.name = "MERSCOPE",
       .contents = "MERSCOPE's cells",
       .columns = {"EntityID", "center_x", "center_y"},
       .x = "center_x",
       .y = "center_y"},
      // Older releases gave the cells' names no heading.
      {.name = "MERSCOPE",
       .contents = "MERSCOPE's cells",
       .columns = {"fov", "volume", "center_x", "center_y"},
       .x = "center_x",
       .y = "center_y"},
      // Its columns x and y are measured within a field of view.
      {.name = "MERSCOPE",
       .contents = "MERSCOPE's transcripts",
       .columns = {"barcode_id", "global_x", "global_y", "x", "y"},
       .x = "global_x",
       .y = "global_y"},
      // Cells are numbered within each field of view, and have coordinates within it as well.
      {.name = "CosMx",
       .contents = "CosMx's cells",
       .columns = {"fov", "cell_ID", "CenterX_global_px", "CenterY_global_px"},
       .x = "CenterX_global_px",
       .y = "CenterY_global_px",
       .ids = {"fov", "cell_ID"}},
      {.name = "CosMx",
       .contents = "CosMx's transcripts",
       .columns = {"fov", "target", "x_global_px", "y_global_px"},
       .x = "x_global_px",
       .y = "y_global_px"},
      {.name = "Giotto",
       .contents = "Giotto's locations",
       .columns = {"sdimx", "sdimy"},
       .x = "sdimx",
       .y = "sdimy",
       .z = "sdimz"},
      {.name = kSwc,
       .contents = "an SWC tracing",
       .columns = {"id", "type", "x", "y", "z", "radius", "parent"},
       .x = "x",
       .y = "y",
       .z = "z",
       .fits_rows = are_traced_nodes}};
  return exports;
}

std::optional<RecognisedExport> placed_among(const KnownExport& known,
                                             const std::map<std::string, std::size_t>& columns) {
  const auto is_there = [&](const std::string& name) { return columns.contains(fold_name(name)); };
  if (!std::all_of(known.columns.begin(), known.columns.end(), is_there)) return std::nullopt;
  RecognisedExport found{&known, columns.at(fold_name(known.x)), columns.at(fold_name(known.y))};
  if (*known.z != 0 && is_there(known.z)) found.z = columns.at(fold_name(known.z));
  return found;
}

std::map<std::string, std::size_t> by_folded_name(std::span<const std::string> names) {
  std::map<std::string, std::size_t> columns;
  for (std::size_t k = 0; k < names.size(); ++k) columns.try_emplace(fold_name(names[k]), k);
  return columns;
}

}  // namespace

std::optional<RecognisedExport> export_with_columns(std::span<const std::string> names) {
  const auto columns = by_folded_name(names);
  for (const KnownExport& known : known_exports()) {
    if (const auto found = placed_among(known, columns)) return found;
  }
  return std::nullopt;
}

std::optional<RecognisedExport> export_without_header(const Rows& rows) {
  constexpr std::size_t kRowsTried = 50;
  std::size_t first = 0;
  while (first < rows.size() && (rows[first].is_remark || rows[first].filled < 2)) ++first;
  std::size_t end = first;
  while (end < std::min(rows.size(), first + kRowsTried) && !rows[end].is_remark &&
         rows[end].filled == rows[first].filled)
    ++end;
  for (const KnownExport& known : known_exports()) {
    if (known.fits_rows != nullptr && end > first + 1 && rows[first].filled == known.columns.size() &&
        known.fits_rows(rows.part(first, end)))
      return placed_among(known, by_folded_name(known.columns));
  }
  return std::nullopt;
}

}  // namespace marklab
