#include <malloc.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/base/text.hpp"
#include "core/simd/kernels.hpp"
#include "io/write/text_table.hpp"
#include "operations/operation.hpp"
#include "studies/version.hpp"

namespace marklab {
namespace {

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "marklab tests marked point patterns for mark correlation, and runs power studies of those tests.\n\n"
      "Usage: marklab COMMAND [ARGUMENTS]\n\n";
  for (const Command& command : commands) {
    if (!command.help.empty()) text += fmt::format("  {:<10}{}\n", command.name, command.help);
  }
  return text + "\n`marklab COMMAND --help` lists a command's options.\n";
}

void declare(CLI::App& app, const Argument& argument, std::vector<std::string>& values) {
  using Use = Argument::Use;
  const std::string help = replace_all(trim(wrap(argument.help, 32)), "\n" + std::string(32, ' '), "\n");
  if (argument.value.empty()) {
    app.add_flag_function(
        argument.name, [&values](std::int64_t count) { values.assign(count > 0 ? 1 : 0, "true"); }, help);
    return;
  }
  const auto keep = [&values](const CLI::results_t& given) {
    values = given;
    return true;
  };
  CLI::Option* option = app.add_option(argument.name, keep, help)->type_name(argument.value);
  if (argument.use == Use::kRepeated || argument.use == Use::kOneOrMore) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (!argument.name.starts_with("--")) option->expected(1, -1)->allow_extra_args();
  }
  option->required(argument.use == Use::kRequired || argument.use == Use::kOneOrMore);
}

/// Nothing if the user asked for help.
std::optional<Invocation> parse(const Command& command, std::vector<std::string> words) {
  Invocation invocation{.command_line = "marklab " + command.name};
  for (const std::string& word : words) invocation.command_line += " " + shell_quote(word);
  if (const auto dashes = std::find(words.begin(), words.end(), "--");
      dashes != words.end() && command.name == "submit") {
    invocation.after_dashes.assign(dashes + 1, words.end());
    words.erase(dashes, words.end());
  }
  CLI::App app(command.help, "marklab " + command.name);
  app.get_formatter()->column_width(32);
  std::vector<std::string> options{"--help"};
  for (const Argument& argument : command.arguments) {
    declare(app, argument, invocation.values[argument.name]);
    if (argument.name.starts_with("--")) options.push_back(argument.name);
  }
  for (const std::string& word : words) {
    const std::string name = word.substr(0, word.find('='));
    if (name.size() <= 2 || !name.starts_with("--") || std::count(options.begin(), options.end(), name) > 0) continue;
    fail("{} has no option {}. {}", command.name, quote(name), suggest(name, options));
  }
  try {
    std::reverse(words.begin(), words.end());
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    fail("{}. See `marklab {} --help`", printable(error.what()), command.name);
  }
  return invocation;
}

void dispatch(const std::vector<std::string>& words) {
  const auto commands = all_commands();
  if (words.empty()) fail("a command is missing.\n\n{}", overview(commands));
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return print(overview(commands));
  if (words[0] == "--version") return print(fmt::format("marklab {} ({})\n", release_version(), release_commit()));
  if (const char* forced = std::getenv("MARKLAB_SIMD"))
    at_place("MARKLAB_SIMD", [&] { simd::use_instruction_set(forced); });
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (!command.help.empty()) names.push_back(command.name);
    if (command.name != words[0]) continue;
    const auto invocation = parse(command, {words.begin() + 1, words.end()});
    if (!invocation) return;
    with_threads(static_cast<int>(invocation->whole("--threads", 1, kMostThreads).value_or(0)),
                 [&] { command.run(*invocation); });
    if (profiling()) tell(profile_report());
    return;
  }
  fail("there is no command {}. {}", quote(words[0]), suggest(words[0], names));
}

int complain(std::string_view message, int status) {
  std::fprintf(stderr, "marklab: %.*s\n", static_cast<int>(message.size()), message.data());
  return status;
}

}  // namespace
}  // namespace marklab

int main(int argc, char** argv) {
  using namespace marklab;
  // Every replicate wants the same few megabytes; handing them back each time would cost a page fault per 4 KiB.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    dispatch({argv + 1, argv + argc});
    close_standard_output();
    return 0;
  } catch (const InputError& error) {
    return complain(error.what(), 2);
  } catch (const Interrupted&) {
    return complain("stopped. The finished replicates are saved, and the same command does the rest", 1);
  } catch (const std::bad_alloc&) {
    return complain("out of memory. Lower --threads, --permutations or --r-count", 1);
  } catch (const std::exception& error) {
    return complain(error.what(), 1);
  }
}
