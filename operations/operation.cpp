#include "operations/operation.hpp"

#include "core/base/text.hpp"

namespace marklab {

const std::vector<std::string>& Request::list(const std::string& name) const {
  static const std::vector<std::string> none;
  const auto found = values.find(name);
  return found != values.end() ? found->second : none;
}

std::optional<std::uint64_t> Request::whole(const std::string& name, std::uint64_t least, std::uint64_t most) const {
  return read(name, [&](const std::string& value) { return parse_whole(trim(value), least, most); });
}

std::string Request::choice(const std::string& name, const std::vector<std::string>& choices) const {
  return choices[read(name, [&](const std::string& value) { return parse_choice(trim(value), choices); }).value_or(0)];
}

AnalysisOptions Request::settings() const {
  AnalysisOptions settings;
  for (const OptionSpec& option : option_table()) {
    if (has(option.name))
      at_place(spelt(option.name), [&] { option.set(settings, trim(join(list(option.name), ","))); });
  }
  return settings;
}

void Request::warn(const std::vector<std::string>& warnings, const std::string& context) const {
  for (const std::string& warning : warnings)
    host.warn(context.empty() ? warning : fmt::format("{}: {}", context, warning));
}

Operation& Operation::with(const std::vector<Argument>& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return *this;
}

Operation& Operation::with_options(std::initializer_list<OptionSpec::Topic> topics) {
  for (const OptionSpec& option : option_table()) {
    if (std::find(topics.begin(), topics.end(), option.topic) == topics.end()) continue;
    const bool is_flag = option.kind == OptionSpec::Kind::kFlag;
    const bool shows_default = !is_flag && option.can_name_default;
    arguments.push_back({option.name, is_flag ? "" : "VALUE",
                         shows_default ? fmt::format("{} [{}]", option.help, option.get({})) : option.help,
                         option.kind == OptionSpec::Kind::kList ? Argument::Use::kRepeated : Argument::Use::kOptional});
  }
  return *this;
}

Argument threads_argument() { return {"threads", "N", "Threads to use [the CPUs that the process may use]"}; }

Argument force_argument() { return {"force", "", "Replace an existing output, and start afresh"}; }

Argument format_argument(const std::vector<std::string>& formats) {
  return {"format", "FORMAT", fmt::format("{} [{}]", join(formats), formats[0])};
}

std::vector<Operation> all_operations() {
  return {test_operation(),    local_operation(),    compare_operation(),  curves_operation(),
          maps_operation(),    envelope_operation(), run_operation(),      solve_operation(),
          summary_operation(), report_operation(),   simulate_operation(), replay_operation(),
          merge_operation(),   submit_operation(),   status_operation(),   job_operation()};
}

const Operation& find_operation(const std::vector<Operation>& operations, const std::string& name) {
  std::vector<std::string> names;
  for (const Operation& operation : operations) {
    if (operation.name == name) return operation;
    if (!operation.help.empty()) names.push_back(operation.name);
  }
  fail("there is no command {}. {}", quote(name), suggest(name, names));
}

}  // namespace marklab
