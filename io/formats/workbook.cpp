#include "io/formats/workbook.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/formats/workbook_dates.hpp"
#include "io/formats/zipped_xml.hpp"

namespace marklab {
namespace {

struct SheetPart {
  std::string name;
  std::string part;
  bool hidden;
};
using Sheets = std::vector<SheetPart>;

std::size_t whole_number(std::string_view text) {
  constexpr double kLargestIndex = 1e9;  // This keeps the conversion defined, and a row's number within 32 bits.
  return static_cast<std::size_t>(std::clamp(parse_number(text).value_or(0), 0.0, kLargestIndex));
}

Sheets list_sheets(const ZippedXml& archive) {
  std::map<std::string, std::string> targets;
  archive.parse("xl/_rels/workbook.xml.rels", [&](const XmlElement& element) {
    const std::string target(element.attribute("Target"));
    targets[std::string(element.attribute("Id"))] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
  });
  Sheets sheets;
  archive.parse("xl/workbook.xml", [&](const XmlElement& element) {
    if (element.name != "sheet") return;
    sheets.push_back({std::string(element.attribute("name")), targets[std::string(element.attribute("id"))],
                      element.attribute("state").ends_with("idden")});
  });
  if (sheets.empty()) fail("this zip archive is not an .xlsx workbook. Save the table as .xlsx or CSV");
  return sheets;
}

/// Returns the workbook's list of texts, to which cells refer by index. Phonetic guides (rPh) are left out.
std::vector<std::string> shared_strings(const ZippedXml& archive) {
  constexpr std::size_t kMostStrings = 5 * Rows::kMostRows;  // A damaged workbook must not fill the memory.
  std::vector<std::string> strings;
  bool phonetic = false;
  archive.parse(
      "xl/sharedStrings.xml",
      [&](const XmlElement& element) {
        if (element.name == "si") strings.emplace_back();
        if (strings.size() > kMostStrings) fail("the workbook holds too many strings");
        phonetic = element.name == "rPh" || (phonetic && element.name == "t");
      },
      [&](std::string_view name, std::string_view text) {
        if (name == "t" && !phonetic && !strings.empty()) strings.back() += text;
      });
  return strings;
}

/// A cell's column and row, both counted from 1. They are 0 where the reference does not give them.
struct CellReference {
  std::size_t column = 0;
  std::size_t line = 0;

  /// Parses a reference such as "AB12". Of a range such as "A1:A4", the first cell is taken.
  explicit CellReference(std::string_view reference) {
    for (int letters = 0; letters < 3 && !reference.empty() && reference[0] >= 'A' && reference[0] <= 'Z'; ++letters) {
      column = 26 * column + (reference[0] - 'A' + 1);
      reference.remove_prefix(1);
    }
    line = whole_number(reference.substr(0, reference.find(':')));
  }
};

/// Maps the row and column at which merged cells start to the row at which they end.
using Merges = std::map<std::pair<std::size_t, std::size_t>, std::size_t>;

Rows fill_merged(const Rows& rows, const Merges& merges) {
  Rows filled;
  // For each column in which a merge is under way, we keep the merge's last row and its value.
  std::map<std::size_t, std::pair<std::size_t, std::string_view>> open;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::size_t line = rows[row].line;
    std::erase_if(open, [&](const auto& entry) { return entry.second.first < line; });
    for (auto merge = merges.lower_bound({line, 0}); merge != merges.end() && merge->first.first == line; ++merge) {
      open[merge->first.second - 1] = {merge->second, rows.cell(row, merge->first.second - 1)};
    }
    const std::size_t width = std::max<std::size_t>(rows[row].width, open.empty() ? 0 : open.rbegin()->first + 1);
    for (std::size_t k = 0; k < width; ++k) filled.add_cell(open.contains(k) ? open[k].second : rows.cell(row, k));
    filled.end_row(line);
  }
  return filled;
}

struct Workbook {
  ZippedXml archive;
  char decimal;
  std::vector<std::string> strings = shared_strings(archive);
  DateStyles dates{archive};
};

struct Cell {
  std::string type;
  std::size_t style = 0;
  std::string value;
  bool has_formula = false;

  [[nodiscard]] std::string text(const Workbook& book, std::size_t line) const {
    if (value.empty()) return std::string(has_formula && type != "str" ? kUncalculated : "");
    if (type == "s" && whole_number(value) >= book.strings.size()) fail("row {}: the workbook is damaged", line);
    if (type == "s") return book.strings[whole_number(value)];
    if (type == "b") return value == "0" ? "FALSE" : "TRUE";
    const auto number = type.empty() || type == "n" ? parse_number(value) : std::nullopt;
    if (number && book.dates.shows_date(style)) return book.dates.text(*number);
    return number && book.decimal == ',' ? replace_all(value, ".", ",") : value;
  }
};

SheetCells read_sheet(const Workbook& book, const std::string& part) {
  Rows rows;
  Merges merges;
  std::vector<std::size_t> hidden_lines;
  std::size_t line = 0;
  std::size_t column = 0;
  bool hidden = false;
  Cell cell;
  const auto start = [&](const XmlElement& element) {
    if (element.name == "row") {
      line = std::max(line + 1, whole_number(element.attribute("r")));
      column = 0;
      hidden = element.attribute("hidden") == "1" || element.attribute("hidden") == "true";
    } else if (element.name == "c") {
      const CellReference place(element.attribute("r"));
      for (++column; column < place.column; ++column) rows.add_cell("");
      cell = {std::string(element.attribute("t")), whole_number(element.attribute("s"))};
    } else if (element.name == "mergeCell") {
      const std::string_view range = element.attribute("ref");
      const CellReference first(range);
      const CellReference last(range.substr(range.find(':') + 1));
      if (first.column > 0 && last.line > first.line) merges[{first.line, first.column}] = last.line;
    }
  };
  book.archive.parse(part, start, [&](std::string_view name, std::string_view text) {
    if (name == "v" || name == "t") cell.value += text;
    cell.has_formula = cell.has_formula || name == "f";
    if (name == "c") rows.add_cell(cell.text(book, line));
    if (name != "row") return;
    const std::size_t before = rows.size();
    rows.end_row(line);
    if (hidden && rows.size() > before) hidden_lines.push_back(line);
  });
  return {.rows = merges.empty() ? rows : fill_merged(rows, merges), .hidden_lines = hidden_lines};
}

}  // namespace

std::vector<Sheet> workbook_sheets(std::string_view bytes, char decimal) {
  const auto book = std::make_shared<const Workbook>(Workbook{ZippedXml(bytes), decimal});
  std::vector<Sheet> sheets;
  for (const SheetPart& sheet : list_sheets(book->archive)) {
    sheets.push_back({.name = sheet.name, .hidden = sheet.hidden, .read = [book, part = sheet.part] {
                        return read_sheet(*book, part);
                      }});
  }
  return sheets;
}

}  // namespace marklab
