#include "operations/operation.hpp"

#include <mutex>

#include "core/base/text.hpp"
#include "core/engine/simd/kernels.hpp"
#include "present/words/kernel_faults.hpp"

namespace marklab {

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
    if (!option.other_name.empty())
      arguments.push_back({option.other_name, "VALUE", "Another name for " + option.name});
  }
  return *this;
}

Argument threads_argument() { return {"threads", "N", "Threads to use [the CPUs that the process may use]"}; }

Argument force_argument() { return {"force", "", "Replace an existing output, and start afresh"}; }

Argument format_argument(const std::vector<Format>& formats) {
  return {"format", "FORMAT", fmt::format("{} [{}]", join(names_of(formats)), name_of(formats[0]))};
}

void check_kernels_once(const Host& host) {
  static std::once_flag checked;
  std::call_once(checked, [&] {
    for (const simd::KernelFault& fault : simd::fall_back_from_faulty_kernels(simd::kernel_probes()))
      host.warn(describe(fault, simd::instruction_set_in_use()));
  });
}

std::vector<Operation> all_operations() {
  return {inspect_operation(), test_operation(),   screen_operation(),   local_operation(),  compare_operation(),
          curves_operation(),  maps_operation(),   envelope_operation(), run_operation(),    solve_operation(),
          summary_operation(), report_operation(), simulate_operation(), replay_operation(), merge_operation(),
          submit_operation(),  status_operation(), job_operation()};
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
