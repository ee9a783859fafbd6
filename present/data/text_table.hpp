#pragma once

#include <string>
#include <vector>

#include "core/base/text.hpp"

namespace marklab {

/// A table of users' text and marklab's numbers. In every format, the text stays text.
struct TextTable {
  struct Column {
    std::string name;
    bool numeric = false;  ///< Its cells are marklab's own, and align right.
    std::string group;     ///< With `title`, its two headings in print. Neighbours share a group's.
    std::string title;
  };
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> notes;  ///< Shown below it, except in CSV.
};

std::string to_plain(const TextTable& table);
std::string to_markdown(const TextTable& table);
std::string to_latex(const TextTable& table);

/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string to_csv(const TextTable& table);

/// Broken at spaces to fit a terminal, each line indented and ended.
std::string wrap(std::string_view text, std::size_t indent = 0);

}  // namespace marklab
