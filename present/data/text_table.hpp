#pragma once

// A table for people, and its forms for a terminal, Markdown, LaTeX and CSV. Its cells hold users' text beside
// marklab's numbers. Every format escapes that text, so that it cannot act as markup or as a formula.

#include <string>
#include <vector>

#include "core/base/text.hpp"

namespace marklab {

struct TextTable {
  struct Column {
    std::string name;
    bool numeric = false;  ///< A numeric column holds marklab's own numbers, which align right.
    /// Where the header has two lines, neighbouring columns with the same `group` share it as a heading, and each has
    /// its `title` below. Where the header has one line, a column has its `name`.
    std::string group;
    std::string title;
  };
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> notes;  ///< The notes are shown below the table, except in CSV.
  std::string caption;             ///< The caption is shown above the table, except in CSV.
  /// Groups always get a line of the header in LaTeX and HTML. If this is set, they get one in a terminal too.
  bool prints_groups = false;
};

/// The columns from `first` up to, but not including, `end`. A column without a group has a span of its own.
struct ColumnSpan {
  std::string group;
  std::size_t first;
  std::size_t end;
};

/// Returns the upper line of a header with two lines. The list is empty if no column has a group.
std::vector<ColumnSpan> column_spans(const TextTable& table);

/// Cuts a table into parts that are at most `width` characters wide, if that leaves them readable. Each part repeats
/// the first `labels` columns. The columns of a group stay together unless they are very many. If they do not fit, the
/// rows are divided by their labels of text, which move into the captions. A part that is still too wide stays so.
std::vector<TextTable> split_to_width(const TextTable& table, std::size_t labels, std::size_t width);

std::string to_plain(const TextTable& table);
std::string to_markdown(const TextTable& table);
std::string to_latex(const TextTable& table);

/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const TextTable& table);

/// Breaks the text at spaces to fit a terminal. Every line is indented, and ends with a newline.
std::string wrap(std::string_view text, std::size_t indent = 0);

}  // namespace marklab
