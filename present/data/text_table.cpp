#include "present/data/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.hpp"

namespace marklab {
namespace {

using Cells = std::vector<std::string>;

/// Returns the header and the rows, escaped. The cells of numeric columns are escaped only with `numbers_too`.
template <class Escape>
std::vector<Cells> escaped(const TextTable& table, const Escape& escape, bool numbers_too) {
  std::vector<Cells> lines(1);
  for (const auto& column : table.columns) lines[0].push_back(escape(column.name));
  for (const Cells& row : table.rows) {
    Cells& cells = lines.emplace_back(row);
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (numbers_too || !table.columns[k].numeric) cells[k] = escape(cells[k]);
    }
  }
  return lines;
}

void pad(std::vector<Cells>& lines, const TextTable& table) {
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    std::size_t width = 0;
    for (const Cells& cells : lines) width = std::max(width, text_width(cells[k]));
    for (Cells& cells : lines) {
      cells[k].insert(table.columns[k].numeric ? 0 : cells[k].size(), width - text_width(cells[k]), ' ');
    }
  }
}

std::string markdown_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (c == '<' || c == '>' || c == '&') {
      result += c == '<' ? "&lt;" : (c == '>' ? "&gt;" : "&amp;");
      continue;
    }
    if (std::string_view("\\`*_[]|~$").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string latex_text(std::string_view text) {
  static const std::map<char, std::string> commands{{'\\', "\\textbackslash{}"},
                                                    {'~', "\\textasciitilde{}"},
                                                    {'^', "\\textasciicircum{}"},
                                                    {'<', "\\textless{}"},
                                                    {'>', "\\textgreater{}"},
                                                    {'|', "\\textbar{}"},
                                                    {'[', "{[}"},
                                                    {']', "{]}"},
                                                    {'*', "{*}"},
                                                    {'`', "\\textasciigrave{}"},
                                                    {'"', "\\texttt{\"}"}};
  std::string result;
  for (const char c : printable(text)) {
    if (commands.contains(c)) {
      result += commands.at(c);
      continue;
    }
    if (std::string_view("&%$#_{}").find(c) != std::string_view::npos) result += '\\';
    if (c == '-' && result.ends_with('-')) result += "{}";
    result += c;
  }
  return replace_all(result, "±", "$\\pm$");
}

std::string csv_text(std::string_view text) {
  std::string cell(text);
  const std::string_view start = trim(text).substr(0, 1);
  if (!start.empty() && std::string_view("=+-@").find(start) != std::string_view::npos && !parse_number(text)) {
    cell.insert(0, "'");
  }
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

}  // namespace

std::string to_plain(const TextTable& table) {
  auto lines = escaped(table, printable, false);
  pad(lines, table);
  std::string text;
  for (const Cells& cells : lines) {
    const std::string line = join(cells, "  ");
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  if (!table.notes.empty()) text += '\n';
  for (const std::string& note : table.notes) text += wrap(note);
  return text;
}

std::string to_markdown(const TextTable& table) {
  auto lines = escaped(table, markdown_text, false);
  Cells rule;
  for (const auto& column : table.columns) rule.emplace_back(column.numeric ? "--:" : "---");
  lines.insert(lines.begin() + 1, rule);
  std::string text;
  for (const Cells& cells : lines) text += "| " + join(cells, " | ") + " |\n";
  for (const std::string& note : table.notes) text += '\n' + markdown_text(note) + '\n';
  return text;
}

std::string to_latex(const TextTable& table) {
  auto lines = escaped(table, latex_text, true);
  std::string text = "\\begin{tabular}{";
  for (const auto& column : table.columns) text += column.numeric ? 'r' : 'l';
  text += "}\n\\hline\n";
  Cells groups;
  std::string rules;
  for (std::size_t first = 0, end = 1; first < table.columns.size(); first = end++) {
    const std::string& group = table.columns[first].group;
    while (!group.empty() && end < table.columns.size() && table.columns[end].group == group) ++end;
    groups.push_back(group.empty() ? ""
                                   : fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", end - first, latex_text(group)));
    if (group.empty()) continue;
    rules += fmt::format("\\cline{{{}-{}}}", first + 1, end);
    for (std::size_t k = first; k < end; ++k) lines[0][k] = latex_text(table.columns[k].title);
  }
  if (!rules.empty()) text += join(groups, " & ") + " \\\\\n" + rules + '\n';
  for (const Cells& cells : lines)
    text += join(cells, " & ") + (&cells == lines.data() ? " \\\\\n\\hline\n" : " \\\\\n");
  text += "\\hline\n\\end{tabular}\n";
  for (const std::string& note : table.notes) text += "\n\\noindent{\\footnotesize " + latex_text(note) + "}\n";
  return text;
}

std::string to_csv(const TextTable& table) {
  std::string text;
  for (const Cells& cells : escaped(table, csv_text, false)) text += join(cells, ",") + '\n';
  return text;
}

std::string wrap(std::string_view text, std::size_t indent) {
  // No line has more columns than this, unless a single word is longer.
  constexpr std::size_t kWidth = 100;
  std::string wrapped;
  std::string line;
  for (const std::string& word : split(printable(text), ' ')) {
    if (!line.empty() && indent + text_width(line) + text_width(word) >= kWidth) {
      wrapped.append(indent, ' ').append(line) += '\n';
      line.clear();
    }
    line.append(line.empty() ? "" : " ").append(word);
  }
  return wrapped.append(indent, ' ').append(line) + '\n';
}

}  // namespace marklab
