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

/// In a terminal, this many spaces separate two columns.
constexpr std::size_t kColumnGap = 2;

const std::string& printed_heading(const TextTable& table, std::size_t column) {
  const TextTable::Column& about = table.columns[column];
  return table.prints_groups && !about.group.empty() ? about.title : about.name;
}

/// Returns the width that some columns take in a terminal, with the gap after each.
std::size_t width_of_columns(const std::vector<std::size_t>& widths, std::size_t first, std::size_t end) {
  std::size_t total = 0;
  for (std::size_t k = first; k < end; ++k) total += widths[k] + kColumnGap;
  return total;
}

/// Returns each column's width in a terminal. The first column of a group grows if the group's heading needs the room.
std::vector<std::size_t> column_widths(const TextTable& table) {
  std::vector<std::size_t> widths;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    std::size_t& width = widths.emplace_back(text_width(printable(printed_heading(table, k))));
    for (const Cells& cells : table.rows) width = std::max(width, text_width(printable(cells[k])));
  }
  if (!table.prints_groups) return widths;
  for (const ColumnSpan& span : column_spans(table)) {
    const std::size_t room = width_of_columns(widths, span.first, span.end) - kColumnGap;
    widths[span.first] += std::max(room, text_width(span.group)) - room;
  }
  return widths;
}

/// Returns the line of the groups' headings, in which dashes show how far each group reaches.
Cells group_line(const TextTable& table, const std::vector<std::size_t>& widths) {
  Cells cells;
  for (const ColumnSpan& span : column_spans(table)) {
    const std::size_t room = width_of_columns(widths, span.first, span.end) - kColumnGap;
    std::string heading = printable(span.group);
    if (!heading.empty() && text_width(heading) + 2 <= room) heading = fmt::format(" {} ", heading);
    const std::size_t spare = room - text_width(heading);
    const char fill = heading.empty() ? ' ' : '-';
    cells.push_back(std::string(spare / 2, fill) + heading + std::string(spare - spare / 2, fill));
  }
  return cells;
}

/// Returns the first `labels` columns of a table, followed by those from `first` up to `end`. Rows that have nothing in
/// the latter are left out.
TextTable part_of(const TextTable& table, std::size_t labels, std::size_t first, std::size_t end) {
  const auto chosen = [&](const auto& all) {
    auto some = all;
    some.resize(end);
    some.erase(some.begin() + static_cast<std::ptrdiff_t>(labels), some.begin() + static_cast<std::ptrdiff_t>(first));
    return some;
  };
  TextTable part{.columns = chosen(table.columns), .prints_groups = table.prints_groups};
  for (const Cells& cells : table.rows) {
    if (!join(std::span(cells).subspan(first, end - first), "").empty()) part.rows.push_back(chosen(cells));
  }
  if (end == table.columns.size()) part.notes = table.notes;
  part.caption = first == labels || table.caption.empty() ? table.caption : table.caption + ", continued";
  return part;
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

std::vector<ColumnSpan> column_spans(const TextTable& table) {
  std::vector<ColumnSpan> spans;
  bool has_groups = false;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    const std::string& group = table.columns[k].group;
    if (group.empty() || spans.empty() || spans.back().group != group) spans.push_back({group, k, k});
    ++spans.back().end;
    has_groups = has_groups || !group.empty();
  }
  return has_groups ? spans : std::vector<ColumnSpan>();
}

std::vector<TextTable> split_to_width(const TextTable& table, std::size_t labels, std::size_t width) {
  const auto widths = column_widths(table);
  const std::size_t count = table.columns.size();
  const auto fits = [&](std::size_t first, std::size_t end) {
    return width_of_columns(widths, 0, labels) + width_of_columns(widths, first, end) <= width + kColumnGap;
  };
  std::vector<TextTable> parts;
  for (std::size_t first = labels, end = 0; first < count; first = end) {
    end = first + 1;
    while (end < count && fits(first, end + 1)) ++end;
    // A part does not end within a group, unless it also starts in that group.
    const auto group_of = [&](std::size_t k) -> const std::string& { return table.columns[k].group; };
    while (end < count && group_of(end) != group_of(first) && group_of(end) == group_of(end - 1)) --end;
    parts.push_back(part_of(table, labels, first, end));
  }
  return parts;
}

std::string to_plain(const TextTable& table) {
  auto lines = escaped(table, printable, false);
  const auto widths = column_widths(table);
  for (std::size_t k = 0; k < widths.size(); ++k) {
    lines[0][k] = printable(printed_heading(table, k));
    for (Cells& cells : lines)
      cells[k].insert(table.columns[k].numeric ? 0 : cells[k].size(), widths[k] - text_width(cells[k]), ' ');
  }
  if (table.prints_groups && !column_spans(table).empty()) lines.insert(lines.begin(), group_line(table, widths));
  std::string text = table.caption.empty() ? "" : wrap(table.caption);
  for (const Cells& cells : lines) {
    const std::string line = join(cells, std::string(kColumnGap, ' '));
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
  std::string text = table.caption.empty() ? "" : "**" + markdown_text(table.caption) + "**\n\n";
  for (const Cells& cells : lines) text += "| " + join(cells, " | ") + " |\n";
  for (const std::string& note : table.notes) text += '\n' + markdown_text(note) + '\n';
  return text;
}

std::string to_latex(const TextTable& table) {
  auto lines = escaped(table, latex_text, true);
  std::string text;
  if (!table.caption.empty())
    text = "\\medskip\\noindent{}" + latex_text(table.caption) + "\\par\\nopagebreak\\noindent\n";
  text += "\\begin{tabular}{";
  for (const auto& column : table.columns) text += column.numeric ? 'r' : 'l';
  text += "}\n\\hline\n";
  Cells groups;
  std::string rules;
  for (const auto& [group, first, end] : column_spans(table)) {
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
