#pragma once

// An operation is one thing that marklab can do, for the program, R, Python and C++ alike. Each has a file in this
// folder, with its arguments, the function that parses them, and the function that does the work.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "operations/argument.hpp"
#include "operations/request.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"
#include "present/provenance.hpp"

namespace marklab {

/// What an operation gives back. Each front passes on the parts that suit it.
struct Reply {
  std::string text;                                           ///< The output, in the format that was asked for.
  std::function<DataTable()> rows;                            ///< If the output is a table, this makes its rows.
  std::shared_ptr<const std::vector<PatternResult>> results;  ///< These are set if patterns were analysed one by one.
  std::string caveat;  ///< What the text says about the table, and what a reader of the rows must therefore be told.
  ResultProvenance provenance;
  std::function<void()> finish;  ///< Further work, such as a report, whose failure should not cost the user the output.
};

/// The tests run the examples of all commands, in order and in one folder. A newline in the command marks where a long
/// line is broken.
struct UsageExample {
  std::string purpose;
  std::string command;
};

struct Operation {
  std::string name;
  std::string summary;      ///< One line for the list of commands. An operation without one is for marklab's own use.
  std::string description;  ///< A few sentences for the command's own help.
  bool is_for_studies = false;  ///< The list of commands sets these apart from those for a user's own data.
  std::function<Reply(const Request&)> run;
  std::vector<UsageExample> examples;
  std::vector<Argument> arguments;
  /// The help shows the arguments with these names first, whichever section they belong to.
  std::vector<std::string> common_options;

  [[nodiscard]] bool is_hidden() const { return summary.empty(); }
  void add(const std::vector<Argument>& more);
  /// Adds all analysis options of these topics to the arguments.
  void add_options(std::initializer_list<OptionSpec::Topic> topics);
};

/// Returns what an operation runs: it parses the request, and does the work with the typed options.
template <class Options>
std::function<Reply(const Request&)> parsed_by(Options (*parse)(const Request&),
                                               Reply (*perform)(const Options&, const Host&)) {
  return [=](const Request& request) { return perform(parse(request), request.host); };
}

Operation inspect_operation();
Operation test_operation();
Operation screen_operation();
Operation local_operation();
Operation compare_operation();
Operation curves_operation();
Operation maps_operation();
Operation envelope_operation();
Operation run_operation();
Operation solve_operation();
Operation summary_operation();
Operation report_operation();
Operation simulate_operation();
Operation replay_operation();
Operation merge_operation();
Operation submit_operation();
Operation status_operation();
Operation job_operation();

/// A front calls this before it runs an operation. The first call in a process checks the vector kernels, falls back
/// from faulty ones and warns of them. Any other call waits for that check, and does nothing more.
void check_kernels_once(const Host& host);

/// Returns every operation, including the hidden ones.
std::vector<Operation> all_operations();

/// Throws InputError, which suggests the nearest name, if there is no such operation.
const Operation& find_operation(const std::vector<Operation>& operations, const std::string& name);

}  // namespace marklab
