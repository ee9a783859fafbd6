#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console.hpp"
#include "cli/help.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

/// Tells CLI11 about an argument, whose values it will then put into `values`.
void declare(CLI::App& app, const Argument& argument, std::vector<std::string>& values) {
  const std::string name = flag_of(argument).empty() ? argument.name : flag_of(argument);
  if (argument.value.empty()) {
    app.add_flag_function(name, [&values](std::int64_t count) { values.assign(count > 0 ? 1 : 0, "true"); });
    return;
  }
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  CLI::Option* option = app.add_option(name, keep)->type_name(argument.value);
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

std::optional<Request> parse(const Operation& command, std::vector<std::string> words) {
  Request request{.host = console_host(), .call = "marklab " + command.name};
  for (const std::string& word : words) request.call += " " + shell_quote(word);
  CLI::App app(command.summary, "marklab " + command.name);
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
    print(help_of(command));
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    fail("{}. See `marklab {} --help`", printable(error.what()), command.name);
  }
  return request;
}

}  // namespace marklab
