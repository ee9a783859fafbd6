#include "io/formats/rows.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {
namespace {

class Splitter {
 public:
  Splitter(std::string_view text, char separator) : text_(text), separator_(separator) {}

  Rows split(std::size_t most_rows) {
    Rows rows;
    for (; at_ < text_.size() && rows.size() < most_rows; ++at_, ++line_) {
      const std::size_t line = line_;
      skip_blanks();
      const bool starts_quoted = next() == '"';
      const bool remark = next() == '#' && !pairs_its_quotes();
      do {
        skip_blanks();
        if (separator_ == ' ' && next() == '\n') break;
        next() == '"' && !remark ? quoted_cell(rows) : plain_cell(rows);
      } while (next() != '\n' && ++at_ > 0);
      rows.end_row(line, starts_quoted);
    }
    return rows;
  }

 private:
  [[nodiscard]] char next() const { return at_ < text_.size() ? text_[at_] : '\n'; }
  [[nodiscard]] bool at_end_of_cell() const {
    return next() == '\n' || next() == separator_ || (separator_ == ' ' && next() == '\t');
  }

  /// Returns whether the quotation marks on a line that starts with # can be taken as quoting. A row with a tag such as
  /// #12 may quote its cells, whereas a remark may hold a lone inch sign.
  [[nodiscard]] bool pairs_its_quotes() const {
    const std::string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
    return !line.starts_with("# ") && std::count(line.begin(), line.end(), '"') % 2 == 0;
  }

  void skip_blanks() {
    while (next() == ' ' || (next() == '\t' && separator_ != '\t')) ++at_;
  }

  void plain_cell(Rows& rows) {
    const std::size_t start = at_;
    while (!at_end_of_cell()) ++at_;
    rows.add_cell(text_.substr(start, at_ - start));
  }

  void quoted_cell(Rows& rows) {
    const std::size_t start = at_;
    std::size_t end = start + 1;
    while ((end = text_.find('"', end)) != std::string_view::npos && text_.substr(end, 2) == "\"\"") end += 2;
    if (end == std::string_view::npos) fail("row {}: a quotation mark is opened and never closed", line_);
    const std::string_view inside = text_.substr(start + 1, end - start - 1);
    const auto line_breaks = static_cast<std::size_t>(std::count(inside.begin(), inside.end(), '\n'));
    at_ = end + 1;
    if (separator_ != ' ') skip_blanks();
    if (!at_end_of_cell()) {
      if (line_breaks > 0) fail("row {}: a quotation mark is opened and not closed within its cell", line_);
      at_ = start;  // The quotes were part of the text, as in: "Big" oak
      return plain_cell(rows);
    }
    const std::string_view last_line = inside.substr(inside.rfind('\n') + 1);
    if (line_breaks > 0 && separator_ != ' ' && last_line.ends_with(separator_) &&
        std::count(last_line.begin(), last_line.end(), separator_) > 1) {
      fail("row {}: a quotation mark, perhaps a ditto, joins the rows up to {} into one cell. Remove it", line_,
           line_ + line_breaks);
    }
    line_ += line_breaks;
    inside.find('"') == std::string_view::npos ? rows.add_cell(inside)
                                               : rows.add_cell(replace_all(inside, "\"\"", "\""));
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

void Rows::add_cell(std::string_view text) {
  if (++current_row_.width > kMostColumns) fail("a row has more than the limit of {} columns", kMostColumns);
  text = trim(text);
  if (text.empty()) return;
  auto& [all, ends] = *cells_;
  // Places in the text and among the cells must fit into 32 bits.
  if (all.size() + text.size() > 3 * kLargestFile || ends.size() > kLargestFile / 2) fail("the table is too large");
  ends.resize(current_row_.first_cell + current_row_.width, all.size());
  all.append(text);
  ends.push_back(all.size());
  current_row_.filled = current_row_.width;
}

void Rows::end_row(std::size_t line, bool starts_quoted) {
  current_row_.line = line;
  current_row_.starts_quoted = starts_quoted;
  if (current_row_.filled > 0) {
    rows_.push_back(current_row_);
    const std::string_view first = cell(size() - 1, 0);
    rows_.back().is_remark =
        !starts_quoted && (first.starts_with("//") || (first.starts_with('#') && !is_missing(first)));
  }
  if (rows_.size() > kMostRows) fail("the table has more than the limit of {} rows", kMostRows);
  current_row_ = {static_cast<std::uint32_t>(cells_->ends.size() - 1)};
}

Rows Rows::part(std::size_t first, std::size_t end) const {
  Rows rows;
  rows.cells_ = cells_;
  rows.rows_.assign(rows_.data() + first, rows_.data() + end);
  return rows;
}

Rows split_rows(std::string_view text, char separator, std::size_t most_rows) {
  return Splitter(text, separator).split(most_rows);
}

std::vector<std::string> header_names(const Rows& rows, std::size_t row) {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < rows[row].filled; ++k) names.emplace_back(rows.cell(row, k));
  if (names[0].size() > 1 && names[0][0] == '#') names[0] = std::string(trim(names[0].substr(1)));
  return names;
}

std::string list_rows(const std::vector<std::size_t>& lines) {
  constexpr std::size_t kShown = 8;
  std::vector<std::string> shown;
  for (std::size_t k = 0; k < std::min(lines.size(), kShown); ++k) shown.push_back(std::to_string(lines[k]));
  return (lines.size() == 1 ? "row " : "rows ") + join(shown) + (lines.size() > kShown ? ", …" : "");
}

}  // namespace marklab
