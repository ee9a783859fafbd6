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

/// Returns where the group of a column ends. Neighbouring columns without a group count as one group here.
std::size_t end_of_group(const TextTable& table, std::size_t column) {
  std::size_t end = column;
  while (end < table.columns.size() && table.columns[end].group == table.columns[column].group) ++end;
  return end;
}

bool fits_width(const TextTable& table, std::size_t width) {
  return width_of_columns(column_widths(table), 0, table.columns.size()) <= width + kColumnGap;
}

/// A row whose first cell is empty belongs to the row above it.
bool continues_a_row(const Cells& cells) { return cells[0].empty(); }

/// Returns a table for each combination of labels in the `moved` columns, with those labels in its caption. Each table
/// leaves out the columns that are empty in it.
std::vector<TextTable> with_labels_in_captions(const TextTable& table, const std::vector<std::size_t>& moved) {
  Cells captions;
  std::vector<std::vector<Cells>> rows;
  std::size_t place = 0;
  for (Cells cells : table.rows) {
    const bool is_continuation = continues_a_row(cells) && !rows.empty();
    Cells labels;
    for (const std::size_t k : moved) {
      if (!cells[k].empty()) labels.push_back(fmt::format("{} '{}'", lower(table.columns[k].name), cells[k]));
      cells[k].clear();
    }
    if (!is_continuation) place = place_in(captions, table.caption + (labels.empty() ? "" : ": " + join(labels)));
    rows.resize(captions.size());
    rows[place].push_back(cells);
  }
  std::vector<TextTable> pieces;
  for (std::size_t piece = 0; piece < rows.size(); ++piece) {
    const std::vector<Cells>& own = rows[piece];
    TextTable narrow{
        .rows = std::vector<Cells>(own.size()), .caption = captions[piece], .prints_groups = table.prints_groups};
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
      if (std::all_of(own.begin(), own.end(), [&](const Cells& cells) { return cells[k].empty(); })) continue;
      narrow.columns.push_back(table.columns[k]);
      for (std::size_t row = 0; row < own.size(); ++row) narrow.rows[row].push_back(own[row][k]);
    }
    if (piece + 1 == rows.size()) narrow.notes = table.notes;
    pieces.push_back(std::move(narrow));
  }
  return pieces;
}

/// Moves the columns of text among the first `labels` into captions, one by one, until the table fits the width.
std::vector<TextTable> narrow_labels(const TextTable& table, std::size_t labels, std::size_t width) {
  std::vector<TextTable> pieces{table};
  std::vector<std::size_t> moved;
  for (std::size_t k = 0; k < labels; ++k) {
    if (std::all_of(pieces.begin(), pieces.end(), [&](const TextTable& piece) { return fits_width(piece, width); }))
      break;
    const auto needs_column = [&](const Cells& cells) { return continues_a_row(cells) && !cells[k].empty(); };
    if (table.columns[k].numeric || std::any_of(table.rows.begin(), table.rows.end(), needs_column)) continue;
    moved.push_back(k);
    auto narrower = with_labels_in_captions(table, moved);
    // One wide table is easier to read than many tables of a single row.
    if (narrower.size() > 1 && 2 * narrower.size() > table.rows.size()) {
      moved.pop_back();
    } else {
      pieces = std::move(narrower);
    }
  }
  return pieces;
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
  // A group of up to this many columns is never cut, since its columns are there to be compared.
  constexpr std::ptrdiff_t kMostColumnsKeptTogether = 6;
  // A larger group is cut, but no part that is cut off has fewer columns to compare than this.
  constexpr std::size_t kFewestColumnsOfAPart = 4;
  const auto widths = column_widths(table);
  const std::size_t count = table.columns.size();
  const auto fits = [&](std::size_t first, std::size_t end) {
    return width_of_columns(widths, 0, labels) + width_of_columns(widths, first, end) <= width + kColumnGap;
  };
  std::vector<TextTable> parts;
  for (std::size_t first = labels, end = 0; first < count; first = end) {
    end = end_of_group(table, first);
    const auto is_in_group = [&](const TextTable::Column& each) { return each.group == table.columns[first].group; };
    const auto results = std::span(table.columns).subspan(labels);
    if (std::count_if(results.begin(), results.end(), is_in_group) > kMostColumnsKeptTogether) {
      while (end - first > kFewestColumnsOfAPart && !fits(first, end)) --end;
    }
    while (end < count && fits(first, end_of_group(table, end))) end = end_of_group(table, end);
    for (TextTable& piece : narrow_labels(part_of(table, labels, first, end), labels, width))
      parts.push_back(std::move(piece));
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
  for (const std::string& note : table.notes) text += "\n\\noindent{\\footnotesize " + latex_text(note) + "\\par}\n";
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
  for (const std::string& line : break_lines(printable(text), kWidth - indent))
    wrapped.append(indent, ' ').append(line) += '\n';
  return wrapped;
}

}  // namespace marklab
