#include "io/read/table.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/text.hpp"
#include "io/read/cell_values.hpp"
#include "io/read/column_names.hpp"
#include "io/read/table_layout.hpp"
#include "io/read/workbook.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

constexpr char kWorkbook = 0;  // In place of a separator.

/// The decimal mark that a cell proves, if any: "1,25" does, "1,250" does not.
char proven_mark(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return 0;
  const bool point = number_with(cell, '.').has_value();
  if (point == number_with(cell, ',').has_value()) return 0;
  return point ? '.' : ',';
}

}  // namespace

Table::Table(const File& file, const TableOptions& options) : name_(file.name), given_decimal_(options.decimal) {
  char separator = kWorkbook;
  if (file.bytes.starts_with("PK\3\4")) {
    rows_ = at_place(name_, [&] { return read_workbook(file.bytes, options.sheet, notes_); });
  } else {
    const Text text = decode(file, options.encoding);
    if (!text.note.empty()) notes_.push_back(text.note);
    separator = find_separator(text.utf8);
    rows_ = at_place(name_, [&] { return split_rows(text.utf8, separator); });
  }
  if (rows_.size() == 0) fail("{} is empty: it has no rows", name_);
  lay_out(separator);
  if (size() == 0) fail("{} has no rows of data below its header", name_);
  for (std::size_t row = 0; row < std::min<std::size_t>(size(), 50); ++row) {
    for (std::size_t column = 0; column < std::min<std::size_t>(columns_.size(), 200); ++column) {
      const char mark = proven_mark(cell(row, column));
      shows_decimal_point_ = shows_decimal_point_ || mark == '.';
      shows_decimal_comma_ = shows_decimal_comma_ || mark == ',';
    }
  }
}

Table::Table(std::string name, GivenColumns given)
    : name_(std::move(name)), given_(std::move(given)), has_header_(true) {
  for (const Marks& column : given_->columns) columns_.push_back(column.name);
}

const std::vector<std::string>& Table::given_text(std::size_t column) const {
  auto& texts = given_texts_[column];
  const Marks& marks = given_->columns[column];
  for (std::size_t row = texts.size(); row < marks.values.size(); ++row) texts.push_back(marks.text(row));
  return texts;
}

void Table::lay_out(char separator) {
  const TableLayout layout = find_layout(rows_);
  has_header_ = layout.header.has_value();
  if (has_header_) {
    columns_ = header_names(rows_, *layout.header);
    if (separator == ' ' && columns_[0] == "#" && columns_.size() == layout.width + 1) columns_.erase(columns_.begin());
  } else {
    for (std::size_t k = 0; k < layout.width; ++k) columns_.push_back(std::to_string(k + 1));
  }
  if (columns_.size() < 2) {
    fail("{}: no table with two columns of numbers was found. Separate them by commas, semicolons, tabs or spaces",
         name_);
  }
  if (layout.units) {
    units_ = header_names(rows_, *layout.units);
    if (std::none_of(units_.begin(), units_.end(), is_unit)) {
      notes_.push_back(
          fmt::format("{}, row {} holds no numbers, and was taken for units.", name_, rows_[*layout.units].line));
    }
  }
  for (std::size_t row = layout.first_data; row < rows_.size(); ++row) {
    // A tag such as #12 starts a full row of data; a comment has a space after its sign, or another width.
    const std::string_view first = rows_.cell(row, 0);
    if (is_remark(rows_, row) && (first.starts_with("# ") || rows_[row].width != layout.width || first == "#"))
      continue;
    data_rows_.push_back(row);
  }
  if (has_header_ && has_row_names(*layout.header, separator)) columns_.insert(columns_.begin(), "");

  if (separator == kWorkbook) return;

  // Unnamed columns at the end are fine if the header has their separators, and the row is no wider than the rest.
  const bool unnamed_columns = has_header_ && rows_[*layout.header].width == layout.width;
  for (const std::size_t index : data_rows_) {
    const Rows::Row& row = rows_[index];
    const bool more = row.filled > columns_.size() && !(unnamed_columns && row.width <= layout.width);
    if (!more && row.width >= columns_.size()) continue;
    fail("{}, row {}: it has {}, and the {} has {}. {}", name_, row.line,
         counted(more ? row.filled : row.width, "cell"), has_header_ ? "header" : "table", columns_.size(),
         more ? "Quote any cell that holds the separator, such as a decimal comma"
              : "Write NA where a value is missing, and start any remark with #");
  }
}

/// R's write.table gives each row a name, and the header none for them.
bool Table::has_row_names(std::size_t header, char separator) const {
  if (data_rows_.empty() || rows_[header].width > columns_.size()) return false;
  bool quoted = true;
  bool counting = separator != ',';
  for (std::size_t row = 0; row < size(); ++row) {
    if (rows_[data_rows_[row]].filled != columns_.size() + 1) return false;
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
  return fmt::format("{}, row {}, column {}", name_, line(row), quote(columns_[column]));
}

std::size_t Table::column(std::string_view name) const {
  for (const bool exact : {true, false}) {
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (exact ? columns_[k] == name : fold_name(columns_[k]) == fold_name(name)) found.push_back(k);
    }
    if (found.size() == 1) return found[0];
    if (!found.empty()) {
      fail("{}: columns {} and {} are both named {}. Rename one", name_, found[0] + 1, found[1] + 1, quote(name));
    }
  }
  fail("{} has no column {}{}. {}", name_, quote(name),
       has_header_ ? "" : ", and no header, so its columns go by number", suggest(name, columns_));
}

std::pair<std::size_t, std::size_t> Table::coordinates(const std::string& x, const std::string& y) const {
  if (given_ && given_->x && x.empty() && y.empty()) return {*given_->x, *given_->y};
  std::pair<std::size_t, std::size_t> found;
  if (!x.empty() && !y.empty()) {
    found = {column(x), column(y)};
  } else {
    auto pairs = coordinate_pairs(columns_);
    std::erase_if(pairs, [&](const auto& pair) {
      return (!x.empty() && pair.first != column(x)) || (!y.empty() && pair.second != column(y));
    });
    if (pairs.empty() && std::count_if(columns_.begin(), columns_.end(), names_degrees) > 1) refuse_degrees(name_);
    if (pairs.empty()) {
      fail("{}: {}. Name the coordinates with {} and {}. {}", name_,
           has_header_ ? "no columns are plainly x and y" : "there is no header, so the columns go by number",
           spelt("x"), spelt("y"), suggest("", columns_));
    }
    if (pairs.size() > 1) {
      std::vector<std::string> options;
      options.reserve(pairs.size());
      for (const auto& pair : pairs)
        options.push_back(spelt("x", columns_[pair.first]) + " " + spelt("y", columns_[pair.second]));
      fail("{}: several columns could be x and y. Give {}", name_, join(options, ", or "));
    }
    found = pairs[0];
  }
  if (found.first == found.second) fail("{}: x and y are the same column, {}", name_, quote(columns_[found.first]));
  for (const std::size_t k : {found.first, found.second}) {
    if (names_degrees(columns_[k]) || (k < units_.size() && names_degrees(units_[k]))) {
      refuse_degrees(name_ + ", column " + quote(columns_[k]));
    }
  }
  return found;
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
    fail("{}: {} could have decimals or thousands. Say which mark is decimal with {} or {}", place(row, column),
         quote(cell(row, column)), spelt("decimal", "point"), spelt("decimal", "comma"));
  }
  return decimal;
}

std::vector<double> Table::numbers(std::size_t column, std::span<const std::size_t> rows) const {
  std::vector<double> values;
  values.reserve(rows.size());
  if (given_ && !given_->columns[column].is_categorical()) {
    for (const std::size_t row : rows) values.push_back(given_->columns[column].values[row]);
    return values;
  }
  const char decimal = decimal_mark(column, rows);
  for (const std::size_t row : rows) {
    const auto value = number_with(cell(row, column), decimal);
    if (!value && !is_missing(cell(row, column))) {
      fail("{}: {} is not a number. Correct it, or write NA if it is missing", place(row, column),
           quote(cell(row, column)));
    }
    values.push_back(value.value_or(kNaN));
  }
  return values;
}

}  // namespace marklab
