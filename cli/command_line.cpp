#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// The help of an option starts in this column, which leaves room for its flag and the name of its value.
constexpr std::size_t kHelpColumn = 32;

/// Tells CLI11 about an argument, whose values it will then put into `values`.
void declare(CLI::App& app, const Argument& argument, std::vector<std::string>& values) {
  const std::string name = flag_of(argument).empty() ? argument.name : flag_of(argument);
  // CLI11 indents the lines of the help itself, so the indentation that `wrap` adds is removed.
  const std::string help =
      replace_all(trim(wrap(argument.help, kHelpColumn)), "\n" + std::string(kHelpColumn, ' '), "\n");
  if (argument.value.empty()) {
    app.add_flag_function(
        name, [&values](std::int64_t count) { values.assign(count > 0 ? 1 : 0, "true"); }, help);
    return;
  }
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  CLI::Option* option = app.add_option(name, keep, help)->type_name(argument.value);
  if (argument.repeats()) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (argument.place == Argument::Place::kPositional) option->expected(1, -1)->allow_extra_args();
  }
  option->required(argument.is_required());
}

}  // namespace

std::vector<Operation> all_commands() {
  auto commands = all_operations();
  commands.push_back(manual_command());
  return commands;
}

std::string flag_of(const Argument& argument) {
  return argument.place == Argument::Place::kNamed ? "--" + replace_all(argument.name, "_", "-") : "";
}

std::optional<Request> parse(const Operation& command, std::vector<std::string> words) {
  Request request{.host = console_host(), .call = "marklab " + command.name};
  for (const std::string& word : words) request.call += " " + shell_quote(word);
  CLI::App app(command.help, "marklab " + command.name);
  app.get_formatter()->column_width(kHelpColumn);
  std::vector<std::string> options{"--help"};
  for (const Argument& argument : command.arguments) {
    auto& values = request.values[argument.name];
    if (argument.place != Argument::Place::kAfterDashes) {
      declare(app, argument, values);
    } else if (const auto dashes = std::find(words.begin(), words.end(), "--"); dashes != words.end()) {
      values.assign(dashes + 1, words.end());
      words.erase(dashes, words.end());
    }
    if (!flag_of(argument).empty()) options.push_back(flag_of(argument));
  }
  // Unknown options are caught before CLI11 sees them, so that the message can suggest the nearest option.
  for (const std::string& word : words) {
    const std::string name = word.substr(0, word.find('='));
    if (name.size() <= 2 || !name.starts_with("--") || std::count(options.begin(), options.end(), name) > 0) continue;
    fail("{} has no option {}. {}", command.name, quote(name), suggest(name, options));
  }
  try {
    std::reverse(words.begin(), words.end());  // CLI11 takes a vector of words in reverse order.
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    fail("{}. See `marklab {} --help`", printable(error.what()), command.name);
  }
  return request;
}

}  // namespace marklab
