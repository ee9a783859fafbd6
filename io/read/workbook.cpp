#include "io/read/workbook.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/table_layout.hpp"
#include "io/read/zipped_xml.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

struct Sheet {
  std::string name;
  std::string part;
  bool hidden;
};
using Sheets = std::vector<Sheet>;

std::size_t whole_number(std::string_view text) {
  return static_cast<std::size_t>(std::clamp(parse_number(text).value_or(0), 0.0, 1e9));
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

std::vector<std::string> shared_strings(const ZippedXml& archive) {
  std::vector<std::string> strings;
  bool phonetic = false;
  archive.parse(
      "xl/sharedStrings.xml",
      [&](const XmlElement& element) {
        if (element.name == "si") strings.emplace_back();
        if (strings.size() > 5 * Rows::kMostRows) fail("the workbook holds too many strings");
        phonetic = element.name == "rPh" || (phonetic && element.name == "t");
      },
      [&](std::string_view name, std::string_view text) {
        if (name == "t" && !phonetic && !strings.empty()) strings.back() += text;
      });
  return strings;
}

/// Whether each style shows a date. Excel turns a typed 1.5 into 1 May, whose serial number is no measurement.
std::vector<bool> date_styles(const ZippedXml& archive) {
  std::set<std::size_t> formats{14, 15, 16, 17, 22};
  std::vector<bool> styles;
  bool of_cells = false;
  archive.parse("xl/styles.xml", [&](const XmlElement& element) {
    const std::size_t format = whole_number(element.attribute("numFmtId"));
    const std::string code = lower(element.attribute("formatCode"));
    if (code.find("yy") != std::string::npos || code.find("mmm") != std::string::npos) formats.insert(format);
    of_cells = of_cells || element.name == "cellXfs";
    if (of_cells && element.name == "xf") styles.push_back(formats.contains(format));
  });
  return styles;
}

/// From a reference such as "AB12".
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
  }
  return column;
}

Rows read_sheet(const ZippedXml& archive, const std::string& part, const std::vector<std::string>& strings,
                const std::vector<bool>& dates) {
  Rows rows;
  std::size_t line = 0;
  std::size_t column = 0;
  std::string type;
  std::string value;
  bool date = false;
  bool formula = false;
  const auto start = [&](const XmlElement& element) {
    if (element.name == "row") {
      line = std::max(line + 1, whole_number(element.attribute("r")));
      column = 0;
    } else if (element.name == "c") {
      for (++column; column < column_of(element.attribute("r")); ++column) rows.add_cell("");
      const std::size_t style = whole_number(element.attribute("s"));
      date = style < dates.size() && dates[style];
      type = element.attribute("t");
      value.clear();
      formula = false;
    }
  };
  archive.parse(part, start, [&](std::string_view name, std::string_view text) {
    if (name == "v" || name == "t") value += text;
    formula = formula || name == "f";
    if (name == "row") rows.end_row(line);
    if (name != "c") return;
    if (value.empty()) return rows.add_cell(formula && type != "str" ? "a formula that was never calculated" : "");
    if (type == "s" && whole_number(value) >= strings.size()) fail("row {}: the workbook is damaged", line);
    if (type == "s") return rows.add_cell(strings[whole_number(value)]);
    if (type == "b") return rows.add_cell(value == "0" ? "FALSE" : "TRUE");
    rows.add_cell(date && parse_number(value) ? "date " + value : value);
  });
  return rows;
}

}  // namespace

Rows read_workbook(std::string_view bytes, const std::string& sheet, std::vector<std::string>& notes) {
  const ZippedXml archive(bytes);
  const Sheets sheets = list_sheets(archive);
  const auto strings = shared_strings(archive);
  const auto dates = date_styles(archive);
  std::vector<std::string> names;
  for (const auto& [name, part, hidden] : sheets) {
    names.push_back(name);
    if (sheet.empty() ? hidden : lower(name) != lower(sheet)) continue;
    Rows rows = read_sheet(archive, part, strings, dates);
    if (sheet.empty() && sheets.size() > 1 && find_layout(rows).numeric_columns < 2) continue;
    if (sheet.empty() && sheets.size() > 1) {
      notes.push_back(fmt::format("The workbook has {} sheets, and {} was read. {} picks another.", sheets.size(),
                                  quote(name), spelt("sheet")));
    }
    return rows;
  }
  if (!sheet.empty()) fail("there is no sheet {}. {}", quote(sheet), suggest(sheet, names));
  fail("no visible sheet has two columns of numbers. Name one with {}. {}", spelt("sheet"), suggest("", names));
}

}  // namespace marklab
