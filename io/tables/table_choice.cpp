#include "io/tables/table_choice.hpp"

#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/formats/file_format.hpp"
#include "io/formats/gis_file.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/hash_rows.hpp"
#include "io/tables/layer_table.hpp"
#include "io/tables/table_header.hpp"
#include "io/tables/table_sections.hpp"

namespace marklab {
namespace {

/// How well a table suits the options. Fits are compared field by field, in this order.
struct TableFit {
  bool has_numbers = false;
  std::size_t wanted = 0;
  bool has_coordinates = false;

  auto operator<=>(const TableFit&) const = default;
};

TableFit fit_of(const Rows& rows, const TableOptions& options) {
  if (rows.size() == 0) return {};
  const TableLayout layout = find_layout(rows);
  const TableHeader header = read_header(rows, layout);
  std::set<std::string> names;
  for (const std::string& name : header.names) names.insert(fold_name(name));
  for (const auto& alias : header.aliases) names.insert(fold_name(alias.first));
  TableFit fit{.has_numbers = layout.numeric_columns >= 2, .has_coordinates = !coordinate_pairs(header.names).empty()};
  for (const std::string& name : options.wanted) fit.wanted += names.count(fold_name(name));
  return fit;
}

std::string span_of(const Rows& rows) { return fmt::format("rows {} to {}", rows[0].line, rows[rows.size() - 1].line); }

/// The tables of a text or a sheet.
class Tables {
 public:
  Tables(Rows rows, const TableOptions& options) {
    accept_tags(rows);
    tables_ = split_tables(rows);
    for (const Rows& table : tables_) fits_.push_back(fit_of(table, options));
  }

  [[nodiscard]] std::size_t size() const { return tables_.size(); }
  [[nodiscard]] TableFit best() const { return *std::max_element(fits_.begin(), fits_.end()); }
  [[nodiscard]] FoundTable take(std::size_t index) const { return {.rows = tables_[index], .count = size()}; }

  [[nodiscard]] FoundTable choose() const {
    constexpr std::size_t kMostRivalsShown = 6;
    std::vector<std::string> rivals;
    const std::size_t index = std::max_element(fits_.begin(), fits_.end()) - fits_.begin();
    for (std::size_t k = index; size() > 1 && k < size() && rivals.size() < kMostRivalsShown; ++k) {
      if (fits_[k] == fits_[index]) rivals.push_back(fmt::format("{} on {}", k + 1, span_of(tables_[k])));
    }
    if (rivals.size() > 1)
      fail("it holds {} tables, of which several could be meant: {}. Pick one with {}", size(), join(rivals),
           spelt("table", "N"));
    FoundTable found = take(index);
    // No doubt is raised if the last table was chosen and alone has coordinates. The tables above it are then likely to
    // be keys to its codes.
    const auto with_coordinates =
        std::count_if(fits_.begin(), fits_.end(), [](const TableFit& fit) { return fit.has_coordinates; });
    if (size() > 1 && (index + 1 < size() || with_coordinates != 1 || !fits_[index].has_coordinates)) {
      const Rows& rows = found.rows;
      found.doubts.emplace_back(reading_doubt::GuessedTable{
          .tables = size(), .chosen = index + 1, .first_line = rows[0].line, .last_line = rows[rows.size() - 1].line});
    }
    return found;
  }

 private:
  std::vector<Rows> tables_;
  std::vector<TableFit> fits_;
};

[[noreturn]] void refuse_number(std::size_t number, std::size_t count) {
  fail("there is no table {}, but only {}", number, counted(count, "table"));
}

FoundTable from_sheets(std::vector<Sheet> sheets, const TableOptions& options) {
  const auto names = names_in(sheets);
  std::erase_if(sheets, [&](const Sheet& sheet) {
    return options.sheet.empty() ? sheet.hidden : lower(sheet.name) != lower(options.sheet);
  });
  if (sheets.empty() && !options.sheet.empty())
    fail("there is no sheet {}. {}", quote(options.sheet), suggest(options.sheet, names));
  std::optional<Tables> best;
  ReadingDoubts doubts;
  std::string best_name;
  std::size_t tables_before = 0;
  for (const Sheet& sheet : sheets) {
    auto [rows, hidden_lines] = sheet.read();
    ReadingDoubts sheet_doubts;
    if (!hidden_lines.empty()) sheet_doubts.emplace_back(reading_doubt::HiddenRows{std::move(hidden_lines)});
    if (rows.size() == 0 && sheets.size() > 1) continue;
    Tables tables(std::move(rows), options);
    if (options.table > tables_before && options.table <= tables_before + tables.size()) {
      FoundTable found = tables.take(options.table - tables_before - 1);
      found.doubts = sheet_doubts;
      found.format = "sheet " + quote(sheet.name);
      return found;
    }
    tables_before += tables.size();
    if (options.table > 0 || (best && tables.best() <= best->best())) continue;
    if (options.sheet.empty() && names.size() > 1) {
      sheet_doubts.emplace_back(reading_doubt::GuessedSheet{.sheets = names.size(), .chosen = sheet.name});
    }
    doubts = sheet_doubts;
    best_name = sheet.name;
    const TableFit perfect{.has_numbers = true, .wanted = options.wanted.size(), .has_coordinates = true};
    if (best.emplace(std::move(tables)).best() == perfect) break;
  }
  if (options.table > 0) refuse_number(options.table, tables_before);
  if (!best || (sheets.size() > 1 && !best->best().has_numbers))
    fail("no visible sheet has two columns of numbers. Name one with {}. {}", spelt("sheet"), suggest("", names));
  FoundTable found = best->choose();
  found.format = "sheet " + quote(best_name);
  found.doubts.insert(found.doubts.begin(), doubts.begin(), doubts.end());
  return found;
}

/// How well a layer suits the options. Fits are compared field by field, in this order.
struct LayerFit {
  bool has_points_or_polygons = false;
  std::size_t wanted = 0;
  bool has_points = false;

  auto operator<=>(const LayerFit&) const = default;
};

FoundTable from_layers(std::vector<Layer> layers, const TableOptions& options) {
  const auto names = names_in(layers);
  if (options.table > layers.size()) refuse_number(options.table, layers.size());
  std::vector<const Layer*> best;
  LayerFit most;
  for (std::size_t k = 0; k < layers.size(); ++k) {
    const Layer& layer = layers[k];
    if ((options.table > 0 && options.table != k + 1) ||
        (!options.sheet.empty() && lower(options.sheet) != lower(layer.name)))
      continue;
    const auto has = [&](auto member) {
      return std::any_of(layer.features.begin(), layer.features.end(),
                         [&](const Feature& feature) { return !(feature.*member).empty(); });
    };
    LayerFit fit{.has_points_or_polygons = has(&Feature::points) || has(&Feature::polygons),
                 .has_points = has(&Feature::points)};
    for (const std::string& field : layer.fields)
      fit.wanted += std::count_if(options.wanted.begin(), options.wanted.end(),
                                  [&](const std::string& name) { return fold_name(name) == fold_name(field); });
    if (fit > most) best.clear();
    if (fit >= most) best.push_back(&layer);
    most = std::max(most, fit);
  }
  if (best.empty()) fail("there is no layer {}. {}", quote(options.sheet), suggest(options.sheet, names));
  if (!most.has_points_or_polygons) fail("it holds no points");
  if (best.size() > 1)
    fail("several of its layers could be meant. Pick one with {} or {}. {}", spelt("table", "N"),
         spelt("sheet", "NAME"), suggest("", names));
  return {.rows = layer_rows(*best[0]),
          .format = layers.size() > 1 ? "layer " + quote(best[0]->name) : "",
          .system = best[0]->system,
          .doubts = best[0]->doubts,
          .has_key = best[0]->has_key};
}

/// Puts the name of the file's format before that of the sheet or the layer.
FoundTable within(const std::string& format, FoundTable found) {
  found.format = found.format.empty() ? format : format + ", " + found.format;
  return found;
}

FoundTable from_text(std::string_view text, const TableOptions& options) {
  if (trim(text).starts_with('{') || (trim(text).starts_with('[') && is_json(text)))
    return within("GeoJSON", from_layers({parse_geojson(text)}, options));
  const char separator = find_separator(text);
  const Tables tables(split_rows(text, separator), options);
  if (options.table > tables.size()) refuse_number(options.table, tables.size());
  FoundTable found = options.table > 0 ? tables.take(options.table - 1) : tables.choose();
  found.separator = separator;
  const std::map<char, std::string> names{{',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {' ', "spaces"}};
  found.format = "text with " + (names.contains(separator) ? names.at(separator) : quote({&separator, 1}));
  return found;
}

}  // namespace

FoundTable find_table(const File& file, const TableOptions& options) {
  const auto naming_file = [&](const auto& work) { return at_place(file.name, work); };
  const FileFormat format = format_of(file);
  switch (format.kind) {
    case FileKind::kText: break;
    case FileKind::kWorkbook:
      return within(format.name,
                    naming_file([&] { return from_sheets(workbook_sheets(file.bytes, options.decimal), options); }));
    case FileKind::kOtherWorkbook: {
      auto sheets = gis_sheets(file, options.decimal);
      FoundTable found = naming_file([&] { return from_sheets(std::move(sheets), options); });
      found.hides_merged_cells = true;
      return within(format.name, std::move(found));
    }
    case FileKind::kGis: {
      auto layers = gis_layers(file, options.encoding);
      return within(format.name, naming_file([&] { return from_layers(std::move(layers), options); }));
    }
  }
  const Text text = decode(file, options.encoding);
  FoundTable found = naming_file([&] { return from_text(text.utf8, options); });
  found.doubts.insert(found.doubts.begin(), text.doubts.begin(), text.doubts.end());
  if (!options.sheet.empty()) found.doubts.emplace_back(reading_doubt::SheetOfText{file.name});
  return found;
}

}  // namespace marklab
