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
    /// In LaTeX, neighbouring columns with the same `group` share it as a heading, and each has its `title` below.
    std::string group;
    std::string title;
  };
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> notes;  ///< The notes are shown below the table, except in CSV.
};

std::string to_plain(const TextTable& table);
std::string to_markdown(const TextTable& table);
std::string to_latex(const TextTable& table);

/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const TextTable& table);

/// Breaks the text at spaces to fit a terminal. Every line is indented, and ends with a newline.
std::string wrap(std::string_view text, std::size_t indent = 0);

}  // namespace marklab
