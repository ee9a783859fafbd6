#include "cli/help.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "present/data/text_table.hpp"

namespace marklab {
namespace {

/// Returns the lines of the help for one argument: its name and value, and its explanation in a column beside them.
std::string help_lines(const Argument& argument) {
  constexpr std::size_t kColumn = 30;
  const std::string usage = "  " + usage_of(argument);
  const std::string explanation = wrap(explanation_of(argument), kColumn);
  return usage.size() + 1 < kColumn ? usage + explanation.substr(usage.size()) : usage + "\n" + explanation;
}

}  // namespace

std::string flag_of(const Argument& argument) {
  return argument.place == Argument::Place::kNamed ? "--" + replace_all(argument.name, "_", "-") : "";
}

std::string usage_of(const Argument& argument) {
  if (argument.place == Argument::Place::kAfterDashes) return "-- " + argument.value + "...";
  if (argument.place == Argument::Place::kPositional) return argument.value + (argument.repeats() ? "..." : "");
  return flag_of(argument) + (argument.value.empty() ? "" : " " + argument.value);
}

std::string usage_of(const Operation& command) {
  std::string usage = "marklab " + command.name;
  for (const Argument& argument : command.arguments) {
    if (argument.is_required()) usage += " " + usage_of(argument);
  }
  return usage + " [OPTIONS]";
}

std::string explanation_of(const Argument& argument) {
  std::string text = argument.help;
  if (!argument.choices.empty()) text += " The choices are: " + join(argument.choices) + ".";
  if (!argument.by_default.empty()) text += " The default is " + argument.by_default + ".";
  if (argument.repeats() && argument.place == Argument::Place::kNamed && argument.value != "LIST")
    text += " It may be given more than once.";
  return text;
}

std::vector<Argument> in_order_of_help(const Operation& command) {
  const auto& common = command.common_options;
  const auto place_among_common = [&](const Argument& argument) {
    return std::find(common.begin(), common.end(), argument.name) - common.begin();
  };
  std::vector<Argument> arguments = command.arguments;
  for (Argument& argument : arguments) {
    if (place_among_common(argument) < std::ssize(common)) argument.section = Argument::Section::kMain;
  }
  std::stable_sort(arguments.begin(), arguments.end(), [&](const Argument& a, const Argument& b) {
    const auto order = [&](const Argument& argument) {
      return std::tuple(argument.section, !argument.is_required(), place_among_common(argument));
    };
    return order(a) < order(b);
  });
  return arguments;
}

std::string help_of(const Operation& command) {
  std::string text = wrap(command.summary + ".") + "\nExamples:\n";
  for (const UsageExample& example : command.examples)
    text += wrap(example.purpose + ":", 2) + "    " + replace_all(example.command, "\n", " \\\n      ") + "\n";
  text += "\nUsage: " + usage_of(command) + "\n\n" + wrap(command.description);
  std::optional<Argument::Section> section;
  for (const Argument& argument : in_order_of_help(command)) {
    if (section != argument.section) text += "\n" + heading_of(argument.section) + ":\n";
    section = argument.section;
    text += help_lines(argument);
  }
  return text + "\n" +
         wrap(
             "The examples use the folder configs of marklab's source. With an installed marklab, this makes a copy:") +
         "  cp -r \"$(marklab --prefix)/share/marklab\" configs\n" + "-h or --help prints this text.\n";
}

std::string overview_of(const std::vector<Operation>& commands) {
  std::string text =
      "marklab tests marked point patterns, such as trees with their diameters, and runs simulation studies\n"
      "of those tests.\n\n"
      "Usage: marklab COMMAND [ARGUMENTS]\n";
  std::string subject;
  for (const Operation& command : commands) {
    if (command.is_hidden()) continue;
    const std::string heading = command.is_for_studies ? "Simulation studies" : "Your own data";
    if (heading != subject) text += "\n" + (subject = heading) + ":\n";
    text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  }
  return text +
         "\n`marklab COMMAND --help` shows examples and options. `marklab --prefix` prints the folder in which\n"
         "marklab is installed. It has example files in share/marklab, and the manual in share/doc/marklab.\n";
}

}  // namespace marklab
