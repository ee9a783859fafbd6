#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/options/options.hpp"

namespace marklab {

/// A positional argument, or with a leading "--" an option.
struct Argument {
  enum class Use { kOptional, kRequired, kRepeated, kOneOrMore };

  std::string name;
  std::string value;  ///< What the help calls its value; empty for a flag.
  std::string help;
  Use use = Use::kOptional;
};

/// What the user typed.
struct Invocation {
  std::map<std::string, std::vector<std::string>> values;
  std::vector<std::string> after_dashes;
  std::string command_line;

  [[nodiscard]] bool has(const std::string& name) const { return !values.at(name).empty(); }
  [[nodiscard]] const std::vector<std::string>& list(const std::string& name) const { return values.at(name); }
  [[nodiscard]] std::string text(const std::string& name) const { return has(name) ? list(name)[0] : ""; }
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const;

  /// The first choice is the default.
  [[nodiscard]] std::string choice(const std::string& name, const std::vector<std::string>& choices) const;

  /// The defaults, changed by the analysis options that were given.
  [[nodiscard]] Settings settings() const;
};

struct Command {
  std::string name;
  std::string help;  ///< A command without one is for marklab's own use.
  std::vector<Argument> arguments;
  std::function<void(const Invocation&)> run;

  Command& with(const std::vector<Argument>& more);
  Command& with_options(std::initializer_list<Option::Topic> topics);
};

Argument threads_argument();
Argument force_argument();
Argument format_argument(const std::vector<std::string>& formats);

Command run_command();
Command summary_command();
Command report_command();
Command simulate_command();
Command replay_command();
Command merge_command();
Command submit_command();
Command status_command();
Command job_command();
Command test_command();
Command curves_command();
Command maps_command();
Command envelope_command();
Command manual_command();

std::vector<Command> all_commands();

}  // namespace marklab
