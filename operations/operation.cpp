#include "operations/operation.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

std::string flag_of(const Option& option) { return "--" + replace_all(option.name, "_", "-"); }

}  // namespace

std::optional<std::uint64_t> Invocation::whole(const std::string& name, std::uint64_t least, std::uint64_t most) const {
  if (!values.contains(name) || !has(name)) return std::nullopt;
  return at_place(name, [&] { return parse_whole(text(name), least, most); });
}

std::string Invocation::choice(const std::string& name, const std::vector<std::string>& choices) const {
  return choices[has(name) ? at_place(name, [&] { return parse_choice(text(name), choices); }) : 0];
}

Settings Invocation::settings() const {
  Settings settings;
  for (const Option& option : analysis_options()) {
    const std::string flag = flag_of(option);
    if (values.contains(flag) && has(flag)) at_place(flag, [&] { option.set(settings, trim(join(list(flag), ","))); });
  }
  return settings;
}

Command& Command::with(const std::vector<Argument>& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return *this;
}

Command& Command::with_options(std::initializer_list<Option::Topic> topics) {
  for (const Option& option : analysis_options()) {
    if (std::find(topics.begin(), topics.end(), option.topic) == topics.end()) continue;
    const bool is_flag = option.kind == Option::Kind::kFlag;
    arguments.push_back({flag_of(option), is_flag ? "" : "VALUE",
                         is_flag ? option.help : fmt::format("{} [{}]", option.help, option.get({})),
                         option.kind == Option::Kind::kList ? Argument::Use::kRepeated : Argument::Use::kOptional});
  }
  return *this;
}

Argument threads_argument() { return {"--threads", "N", "Threads to use [the CPUs that the process may use]"}; }

Argument force_argument() { return {"--force", "", "Replace an output that holds something else"}; }

Argument format_argument(const std::vector<std::string>& formats) {
  return {"--format", "FORMAT", fmt::format("{} [{}]", join(formats), formats[0])};
}

std::vector<Command> all_commands() {
  return {test_command(),    curves_command(), maps_command(),     envelope_command(), run_command(),
          summary_command(), report_command(), simulate_command(), replay_command(),   merge_command(),
          submit_command(),  status_command(), job_command(),      manual_command()};
}

}  // namespace marklab
