#include "io/tables/table.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/layout_guesses.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/hash_rows.hpp"
#include "io/tables/table_layout.hpp"

namespace marklab {
namespace {

/// Returns the decimal mark that a cell proves, or 0. The cell "1,25" proves a comma, but "1,250" proves nothing.
char proven_mark(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return 0;
  const bool point = number_with(cell, '.').has_value();
  if (point == number_with(cell, ',').has_value()) return 0;
  return point ? '.' : ',';
}

bool is_infinite(std::string_view cell) {
  const std::string word = lower(cell.substr(cell.starts_with('-') || cell.starts_with('+') ? 1 : 0));
  return word == "inf" || word == "infinity";
}

std::string why_no_number(std::string_view cell) {
  if (cell == kUncalculated) return "its formula has no stored value. Open the workbook in a spreadsheet, and save it";
  if (is_date(cell))
    return quote(cell) +
           " is a date or a time, not a number. A spreadsheet may have turned a number such as 1.5 into this date. If "
           "so, type the number again";
  return quote(cell) + " is not a number. Correct it, or write NA if it is missing";
}

}  // namespace

std::string cell_place(std::string_view file, std::size_t line, std::string_view column) {
  return fmt::format("{}, row {}, column {}", file, line, quote(column));
}

Table::Table(const File& file, const TableOptions& options) : name_(file.name), given_decimal_(options.decimal) {
  FoundTable found = find_table(file, options);
  rows_ = std::move(found.rows);
  doubts_ = std::move(found.doubts);
  system_ = std::move(found.system);
  table_count_ = found.count;
  format_ = std::move(found.format);
  has_key_ = found.has_key;
  hides_merged_cells_ = found.hides_merged_cells;
  if (rows_.size() == 0) fail("{} is empty: it has no rows", name_);
  if (system_) {
    has_header_ = true;
    given_decimal_ = options.decimal == ',' ? 0 : '.';
    header_.names = header_names(rows_, 0);
    for (std::size_t row = 1; row < rows_.size(); ++row) data_rows_.push_back(row);
  } else {
    lay_out(found.separator, options);
  }
  if (size() == 0) fail("{} has no rows of data below its header", name_);
  // A column that proves no decimal mark follows the rest of the table. Only a corner is searched, to keep this quick.
  constexpr std::size_t kRowsSearched = 50;
  constexpr std::size_t kColumnsSearched = 200;
  for (std::size_t row = 0; row < std::min(size(), kRowsSearched); ++row) {
    for (std::size_t column = 0; column < std::min(columns().size(), kColumnsSearched); ++column) {
      const char mark = proven_mark(cell(row, column));
      shows_decimal_point_ = shows_decimal_point_ || mark == '.';
      shows_decimal_comma_ = shows_decimal_comma_ || mark == ',';
    }
  }
}

Table::Table(std::string name, GivenColumns given)
    : name_(std::move(name)), given_(std::move(given)), has_header_(true) {
  for (const Marks& column : given_->columns) header_.names.push_back(column.name);
  if (!given_->x) recognised_ = export_with_columns(columns());
}

const std::vector<std::string>& Table::given_text(std::size_t column) const {
  auto& texts = given_texts_[column];
  if (!texts.empty()) return texts;
  Marks marks = typed_column(column, all_rows());
  marks.make_dense();
  for (std::size_t row = 0; row < marks.values.size(); ++row) texts.push_back(marks.text(row));
  return texts;
}

Marks Table::typed_column(std::size_t column, std::span<const std::size_t> rows) const {
  if (column >= own_columns().size()) return joined()->at_rows(column - own_columns().size(), rows);
  const Marks& all = given()->columns[column];
  Marks marks{.categories = all.categories};
  for (const std::size_t row : rows) marks.values.push_back(all.values[row]);
  return marks;
}

void Table::join(JoinedMarks marks) {
  std::set<std::string> taken(columns().begin(), columns().end());
  const std::set<std::string> wanted(marks.names().begin(), marks.names().end());
  std::map<std::string, std::size_t> repeats;
  for (const std::string& name : marks.names()) {
    std::string own = name;
    while (taken.contains(own) || (own != name && wanted.contains(own)))
      own = fmt::format("{}-{}", name, ++repeats[name]);

    header_.names.push_back(*taken.insert(own).first);
  }
  append(doubts_, marks.doubts());
  joined_.emplace(std::move(marks));
}

void Table::name_columns_of_export() {
  for (std::size_t k = 0; k < columns().size(); ++k) header_.aliases.emplace_back(columns()[k], k);
  header_.names = recognised_->known->columns;
  has_header_ = true;
}

void Table::lay_out(char separator, const TableOptions& options) {
  const bool is_matrix = options.is_matrix;
  TableLayout layout = find_layout(rows_);
  if (!is_matrix) recognised_ = export_without_header(rows_);
  if (recognised_ && !layout.names_coordinates) {
    layout = {.first_data = layout.header ? 0 : layout.first_data,
              .width = recognised_->known->columns.size(),
              .numeric_columns = layout.numeric_columns};
  }
  if (is_matrix && !layout.header && layout.first_data < rows_.size()) layout.header = layout.first_data++;
  has_header_ = layout.header.has_value();
  header_ = read_header(rows_, layout);
  const bool names_rows = is_matrix && layout.header && layout.first_data < rows_.size() &&
                          rows_[*layout.header].width <= columns().size() &&
                          rows_[layout.first_data].filled == columns().size() + 1;
  if (columns().size() < (names_rows ? 1 : 2)) {
    fail("{}: no table with two columns of numbers was found. Separate them by commas, semicolons, tabs or spaces",
         name_);
  }
  DataRows data = find_data_rows(rows_, layout, separator != 0);
  append(doubts_, doubts_about_layout(name_, rows_, layout, header_, data));
  data_rows_ = std::move(data.rows);
  if (names_rows || (layout.header && has_row_names(*layout.header, separator))) {
    header_.names.insert(header_.names.begin(), "");
    header_.aliases.clear();
  }
  if (!recognised_ && !is_matrix) recognised_ = export_with_columns(columns());
  if (recognised_ && !has_header_ && !options.keeps_column_numbers) name_columns_of_export();

  // Only in text does a row of another width show a fault.
  if (separator == 0) return;

  // Unnamed columns at the end are fine if the header has their separators, and the row is no wider than the rest.
  const bool unnamed_columns = layout.header && rows_[*layout.header].width == layout.width;
  for (const std::size_t index : data_rows_) {
    const Rows::Row& row = rows_[index];
    const bool more = row.filled > columns().size() && !(unnamed_columns && row.width <= layout.width);
    if (!more && row.width >= columns().size()) continue;
    fail("{}, row {}: it has {}, and the {} has {}. {}", name_, row.line,
         counted(more ? row.filled : row.width, "cell"), has_header_ ? "header" : "table", columns().size(),
         more ? "Quote any cell that holds the separator, such as a decimal comma"
              : "Write NA where a value is missing, and start any remark with #");
  }
}

/// R's write.table starts each row with a name, but writes no heading for those names.
bool Table::has_row_names(std::size_t header, char separator) const {
  if (data_rows_.empty() || rows_[header].width > columns().size()) return false;
  bool quoted = true;
  bool counting = separator != ',';
  for (std::size_t row = 0; row < size(); ++row) {
    if (rows_[data_rows_[row]].filled != columns().size() + 1) return false;
    quoted = quoted && rows_[data_rows_[row]].starts_quoted;
    counting = counting && cell(row, 0) == std::to_string(row + 1);
  }
  return counting || (quoted && rows_[header].starts_quoted && is_number(cell(0, 0)));
}

std::vector<std::size_t> Table::all_rows() const {
  std::vector<std::size_t> rows(size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

std::string Table::place(std::size_t row, std::size_t column) const {
  return cell_place(name_, line(row), columns()[column]);
}

std::string_view Table::label(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  if (text == kUncalculated) fail("{}: {}", place(row, column), why_no_number(text));
  return !is_typed(column) && is_missing(text, true) ? std::string_view() : text;
}

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  for (const bool exact : {true, false}) {
    std::vector<std::size_t> found;
    const std::string folded = fold_name(name);
    for (std::size_t k = 0; k < columns().size(); ++k) {
      if (exact ? columns()[k] == name : fold_name(columns()[k]) == folded) found.push_back(k);
    }
    if (found.size() == 1) return found[0];
    if (!found.empty())
      fail("{}: columns {} and {} are both named {}. Rename one", name_, found[0] + 1, found[1] + 1, quote(name));
  }
  std::set<std::size_t> known_as;
  for (const auto& [alias, column] : header_.aliases) {
    if (fold_name(alias) == fold_name(name)) known_as.insert(column);
  }
  return known_as.size() == 1 ? std::optional(*known_as.begin()) : std::nullopt;
}

std::size_t Table::column(std::string_view name) const {
  const auto found = find_column(name);
  if (!found) {
    fail("{} has no column {}{}. {}", name_, quote(name),
         has_header_ ? "" : ", and no header, so its columns go by number", suggest(name, columns()));
  }
  if (!problem(*found).empty()) fail("{}: {}", name_, problem(*found));
  return *found;
}

char Table::decimal_mark(std::size_t column, std::span<const std::size_t> rows) const {
  if (given_decimal_ != 0) return given_decimal_;
  char proven = 0;
  bool groups_thousands = false;
  std::vector<std::size_t> doubtful;
  for (const std::size_t row : rows) {
    const std::string_view text = cell(row, column);
    if (text.find_first_of(".,") == std::string_view::npos) continue;
    if (proven == '.' && text.find(',') == std::string_view::npos) continue;
    const char mark = proven_mark(text);
    if (mark == 0 && is_number(text)) doubtful.push_back(row);
    if (mark == 0) continue;
    if (proven != 0 && mark != proven) {
      fail("{}: {} has another decimal mark than the rows above. Use one throughout", place(row, column), quote(text));
    }
    proven = mark;
    groups_thousands = groups_thousands || text.find(mark == '.' ? ',' : '.') != std::string_view::npos;
  }
  char decimal = proven;
  if (decimal == 0) decimal = shows_decimal_comma_ && !shows_decimal_point_ ? ',' : '.';
  for (const std::size_t row : doubtful) {
    if (groups_thousands || cell(row, column).find(decimal) != std::string_view::npos) continue;
    fail("{}: {} could have a decimal mark or a thousands separator. Name the decimal mark with {} or {}",
         place(row, column), quote(cell(row, column)), spelt("decimal", "point"), spelt("decimal", "comma"));
  }
  return decimal;
}

std::vector<double> Table::numbers(std::size_t column, std::span<const std::size_t> rows,
                                   bool infinite_is_missing) const {
  std::vector<double> values;
  values.reserve(rows.size());
  if (const Marks typed = is_typed(column) ? typed_column(column, rows) : Marks();
      is_typed(column) && !typed.is_categorical()) {
    for (const double value : typed.all_values()) {
      if (std::isinf(value) && !infinite_is_missing)
        fail("{}: the value is infinite. Correct it, or make it missing", place(rows[values.size()], column));
      values.push_back(std::isinf(value) ? kNaN : value);
    }
    return values;
  }
  const char decimal = system_ && column < 2 ? '.' : decimal_mark(column, rows);
  // We remember one row whose number has no per cent sign, and one whose number has.
  std::array<std::optional<std::size_t>, 2> examples;
  for (const std::size_t row : rows) {
    const std::string_view text = cell(row, column);
    const auto value = number_with(text, decimal);
    if (!value && !is_missing(text) && !(infinite_is_missing && is_infinite(text)))
      fail("{}: {}", place(row, column), why_no_number(text));
    if (value.value_or(0) != 0) examples.at(text.ends_with('%') ? 1 : 0) = row;
    if (examples[0] && examples[1]) {
      fail("{}: {} and {} mix plain numbers with per cent. Use one throughout", place(row, column),
           quote(cell(*examples[0], column)), quote(cell(*examples[1], column)));
    }
    values.push_back(value.value_or(kNaN));
  }
  return values;
}

}  // namespace marklab
