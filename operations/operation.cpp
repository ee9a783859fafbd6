#include "operations/operation.hpp"

#include <mutex>

#include "core/base/text.hpp"
#include "core/engine/simd/kernels.hpp"
#include "present/words/kernel_faults.hpp"

namespace marklab {

void Operation::add(const std::vector<Argument>& more) { arguments.insert(arguments.end(), more.begin(), more.end()); }

void Operation::add_options(std::initializer_list<OptionSpec::Topic> topics) {
  for (const OptionSpec& option : option_table()) {
    if (std::find(topics.begin(), topics.end(), option.topic) == topics.end()) continue;
    arguments.push_back(argument_for(option));
    if (option.other_name.empty()) continue;
    Argument other = argument_for(option);
    other.name = option.other_name;
    other.help = "Another name for the option " + option.name + ".";
    other.by_default.clear();
    arguments.push_back(other);
  }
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
    if (!operation.is_hidden()) names.push_back(operation.name);
  }
  fail("there is no command {}. {}", quote(name), suggest(name, names));
}

}  // namespace marklab
