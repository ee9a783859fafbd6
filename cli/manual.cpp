// The hidden command `marklab manual`, which prints the man page or the bash completion. The build runs it, so both are
// made from the commands' own descriptions and cannot go stale.

#include "cli/command_line.hpp"
#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"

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
Defaults stand in brackets.
)",
                                 release_version());
  for (const Operation& command : all_commands()) {
    if (command.help.empty()) continue;
    page += fmt::format(".SS marklab {}\n{}.\n", command.name, roff(command.help));
    for (const Argument& argument : command.arguments) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(flag_of(argument)), roff(argument.value),
                          roff(argument.help));
    }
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
    if (command.help.empty()) continue;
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

}  // namespace

Operation manual_command() {
  return {"manual",
          "",
          {{"kind", "KIND", "man, bash", Argument::Use::kOptional, Argument::Place::kPositional}},
          [](const Request& request) {
            return Reply{request.choice("kind", {"man", "bash"}) == "man" ? man_page() : bash_completion()};
          }};
}

}  // namespace marklab
