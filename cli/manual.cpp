// The hidden command `marklab manual`, which prints the man page, the bash completion, or a description of all commands
// as JSON. The scripts in scripts/generate make the manual's reference and the R and Python signatures from the JSON.
// All come from the commands' own descriptions, so they cannot disagree with the program.

#include <nlohmann/json.hpp>

#include "cli/command_line.hpp"
#include "cli/help.hpp"
#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "operations/pattern_options.hpp"

namespace marklab {
namespace {

/// Escapes text for a man page. The leading \& keeps a dot at the start of a line from being read as a request.
std::string roff(const std::string& text) { return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-"); }

std::string man_page() {
  std::string page = fmt::format(R"(.TH MARKLAB 1 "" "marklab {}"
.SH NAME
marklab \- tests and power studies for marked point patterns
.SH SYNOPSIS
.B marklab
.I COMMAND
[\fIARGUMENTS\fR]
.SH COMMANDS
)",
                                 release_version());
  for (const Operation& command : all_commands()) {
    if (command.is_hidden()) continue;
    page += fmt::format(".SS marklab {}\n{}. {}\n", command.name, roff(command.summary), roff(command.description));
    for (const UsageExample& example : command.examples) {
      page +=
          fmt::format(".PP\n{}:\n.RS\n{}\n.RE\n", roff(example.purpose), roff(replace_all(example.command, "\n", " ")));
    }
    for (const Argument& argument : in_order_of_help(command))
      page += fmt::format(".TP\n.B {}\n{}\n", roff(usage_of(argument)), roff(explanation_of(argument)));
  }
  return page + R"(.SH EXIT STATUS
0 for success, whatever a test decided; 2 for bad input or usage; 1 for any other failure.
.SH FILES
Under the folder that \fBmarklab \-\-prefix\fR prints, share/marklab holds ready studies and share/doc/marklab the manual.
)";
}

std::string bash_completion() {
  std::vector<std::string> names;
  std::string cases;
  for (const Operation& command : all_commands()) {
    if (command.is_hidden()) continue;
    names.push_back(command.name);
    std::string options = "--help";
    for (const Argument& argument : command.arguments)
      options += flag_of(argument).empty() ? "" : " " + flag_of(argument);
    cases += fmt::format("    {}) words='{}' ;;\n", command.name, options);
  }
  return fmt::format(R"sh(_marklab() {{
  local words='' typed=${{COMP_WORDS[COMP_CWORD]}}
  case ${{COMP_WORDS[1]}} in
{}  esac
  if ((COMP_CWORD == 1)); then words='{}'; elif [[ $typed != -* ]]; then words=''; fi
  read -r -d '' -a COMPREPLY < <(compgen -W "$words" -- "$typed") || true
}}
complete -o default -F _marklab marklab
)sh",
                     cases, join(names, " "));
}

std::string type_of(const Argument& argument) {
  const std::string& value = argument.value;
  if (value.empty()) return "flag";
  if (value == "N") return "integer";
  if (value.starts_with("NUMBER")) return "number";
  return value.starts_with("FILE") || value == "DIR" ? "file" : "text";
}

nlohmann::ordered_json argument_as_json(const Argument& argument) {
  nlohmann::ordered_json json;
  json["name"] = argument.name;
  json["usage"] = usage_of(argument);
  json["section"] = heading_of(argument.section);
  json["type"] = type_of(argument);
  json["takes_auto"] = argument.value == "NUMBER|RULE";
  json["repeats"] = argument.repeats();
  json["required"] = argument.is_required();
  json["choices"] = argument.choices;
  json["default"] = argument.by_default;
  json["help"] = argument.help;
  json["explanation"] = explanation_of(argument);
  return json;
}

std::string commands_as_json() {
  nlohmann::ordered_json json;
  for (const Operation& command : all_commands()) {
    if (command.is_hidden()) continue;
    nlohmann::ordered_json entry;
    entry["name"] = command.name;
    entry["summary"] = command.summary;
    entry["description"] = command.description;
    entry["usage"] = usage_of(command);
    for (const UsageExample& example : command.examples)
      entry["examples"].push_back({{"purpose", example.purpose}, {"command", example.command}});
    for (const Argument& argument : in_order_of_help(command)) entry["arguments"].push_back(argument_as_json(argument));
    json["commands"].push_back(entry);
  }
  for (const Argument& argument : input_arguments(false)) {
    const bool is_for_reading =
        argument.section != Argument::Section::kMain && argument.section != Argument::Section::kOutput;
    if (is_for_reading) json["reading_options"].push_back(argument_as_json(argument));
  }
  for (const OptionSpec& option : option_table())
    json["analysis_options"].push_back(argument_as_json(argument_for(option)));
  return json.dump(1) + "\n";
}

Reply print_manual(const Request& request) {
  const std::string kind = request.choice("kind", {"man", "bash", "json"});
  if (kind == "json") return {commands_as_json()};
  return {kind == "man" ? man_page() : bash_completion()};
}

}  // namespace

Operation manual_command() {
  Operation operation{.name = "manual", .run = print_manual};
  operation.add(
      {{.name = "kind", .value = "KIND", .help = "man, bash or json", .place = Argument::Place::kPositional}});
  return operation;
}

}  // namespace marklab
