#include "present/words/inspection.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/data/text_table.hpp"
#include "present/words/findings.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

std::string describe_values(const ColumnSummary& column) {
  constexpr int kDigits = 7;  // A northing in metres has this many.
  constexpr std::size_t kLongestExample = 24;
  if (column.holds_numbers()) {
    return column.distinct == 1 ? "always " + rounded(column.least, kDigits)
                                : rounded(column.least, kDigits) + " to " + rounded(column.most, kDigits);
  }
  if (column.kind == ColumnSummary::Kind::kDates) return join(column.examples, " to ");
  std::vector<std::string> examples;
  examples.reserve(column.examples.size());
  for (const std::string& example : column.examples) examples.push_back(quote(shorten(example, kLongestExample)));
  return join(examples) +
         (column.distinct > examples.size() ? fmt::format(" and {} more", column.distinct - examples.size()) : "");
}

std::string describe_file(const Inspection& inspection) {
  std::string text = inspection.format.empty() ? inspection.source : inspection.source + ": " + inspection.format;
  if (inspection.known_export != nullptr) text += fmt::format(", recognised as {}", inspection.known_export->contents);
  text += inspection.rows > 0 ? fmt::format(". It has {}.", counted(inspection.rows, "row")) : ".";
  if (inspection.polygons > 0) {
    text += fmt::format(" It holds {}{}.", counted(inspection.polygons, "polygon"),
                        inspection.coordinates.empty() ? ", and can be a window" : ", whose centroids are the points");
  }
  if (inspection.lines > 0)
    text += fmt::format(" It holds {}, and can be a network.", counted(inspection.lines, "line"));
  if (const auto& matrix = inspection.matrix) {
    text += fmt::format(" {} a matrix of {}. The first of them are at the end of the list below.",
                        matrix->source == inspection.source ? "It has" : "It is joined to " + matrix->source + ",",
                        counted(matrix->marks, "mark"));
  }
  return text;
}

TextTable columns_table(const Inspection& inspection) {
  constexpr std::size_t kMostShown = 80;  // A table of counts has thousands.
  TextTable table{{{"Column"}, {"Kind"}, {"Missing", true}, {"Values"}}};
  for (const ColumnSummary& column :
       std::span(inspection.columns).first(std::min(kMostShown, inspection.columns.size()))) {
    table.rows.push_back({column.name.empty() ? "(no name)" : column.name, name_of(column.kind),
                          column.missing > 0 ? std::to_string(column.missing) : "", describe_values(column)});
    if (!column.problem.empty())
      table.notes.push_back(printable(column.problem) + ". This matters only if you use that column.");
  }
  if (inspection.columns.size() > kMostShown) {
    table.notes.push_back(fmt::format("The table has {}. To list them all, use {}.",
                                      counted(inspection.columns.size() - kMostShown, "more column"),
                                      spelt("format", "csv")));
  }
  return table;
}

std::string describe_coordinates(const Inspection& inspection) {
  constexpr std::size_t kLongestSystem = 60;  // A system without a code is a whole definition.
  std::vector<std::string> parts;
  const auto axes = axis_names(inspection.coordinates.size());
  for (std::size_t k = 0; k < axes.size(); ++k)
    parts.push_back(fmt::format("{} is {}", axes[k], quote(inspection.coordinates[k])));
  return fmt::format(
      "Coordinates{}: {}{}.",
      inspection.are_coordinates_guessed && !parts.empty() ? " (only a guess, so a test needs you to name them)" : "",
      parts.empty() ? "none were found" : join(parts),
      inspection.system.empty() ? ""
                                : ", in the reference system " + printable(shorten(inspection.system, kLongestSystem)));
}

std::string list_under(const char* heading, std::vector<std::string> sentences) {
  for (std::string& sentence : sentences) sentence += sentence.ends_with('.') ? "" : ".";
  return sentences.empty() ? "" : fmt::format("\n{}\n{}", heading, as_list(sentences));
}

std::string advice_on(const NextStep& next) {
  if (!next.data.empty())
    return fmt::format("In place of {}, give the file that has the coordinates of the points.", next.data);
  if (next.command == "inspect" && next.options.empty())
    return "First correct the errors above, in the file or in the options, and then run this command again.";
  if (next.command == "inspect")
    return fmt::format(
        "Name the columns that hold the coordinates. If this file has only marks, inspect the file of points instead, "
        "and give this one with {}.",
        spelt("marks_from"));
  if (next.command == "screen")
    return "The file has many marks, and this command ranks them all by how clearly they are patterned.";
  if (next.options.empty() || next.options.back().first != "window") return "";
  return "That window is fitted to the points, which will do for a first look. For a result that you report, give the "
         "region in which points were looked for.";
}

}  // namespace

const char* name_of(ColumnSummary::Kind kind) {
  constexpr std::array kNames{"numbers", "whole numbers", "categories", "names", "dates", "empty", "unreadable"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::vector<std::string> warnings_of(const Inspection& inspection) {
  std::vector<std::string> warnings;
  for (const std::string& warning : describe(inspection.doubts)) place_in(warnings, warning);
  return warnings;
}

std::string axis_of(const Inspection& inspection, const ColumnSummary& column) {
  const auto& names = inspection.coordinates;
  const auto found = std::find(names.begin(), names.end(), column.name);
  return found != names.end() ? axis_names(names.size())[found - names.begin()] : "";
}

std::string inspection_text(const Inspection& inspection, const std::string& next) {
  constexpr std::size_t kMostWarnings = 20;
  std::string text = wrap(printable(describe_file(inspection)));
  if (!inspection.columns.empty()) text += '\n' + to_plain(columns_table(inspection));
  if (inspection.next.data.empty()) text += '\n' + wrap(describe_coordinates(inspection));
  auto warnings = warnings_of(inspection);
  cut_list(warnings, kMostWarnings, "warning");
  text += list_under("Warnings:", warnings) + list_under("A test would stop with these errors:", inspection.errors);
  if (warnings.empty() && inspection.errors.empty()) text += "\nmarklab has no warnings about how it read the data.\n";
  const std::string advice = advice_on(inspection.next);
  return text + "\nTry next:\n  " + next + '\n' + (advice.empty() ? "" : wrap(advice));
}

}  // namespace marklab
