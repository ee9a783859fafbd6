#pragma once

// An operation is one thing that marklab can do, for the program, R, Python and C++ alike. Each has a file in this
// folder, with its arguments, the function that parses them, and the function that does the work.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "operations/request.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"
#include "present/provenance.hpp"

namespace marklab {

struct Argument {
  enum class Use { kOptional, kRequired, kRepeated, kOneOrMore };

  /// The program takes an argument as --name, by its position, or as all that follows "--".
  enum class Place { kNamed, kPositional, kAfterDashes };

  std::string name;   ///< The name has underscores, which the program turns into hyphens.
  std::string value;  ///< What the help calls the value. It is empty for a flag.
  std::string help;
  Use use = Use::kOptional;
  Place place = Place::kNamed;

  [[nodiscard]] bool repeats() const { return use == Use::kRepeated || use == Use::kOneOrMore; }
  [[nodiscard]] bool is_required() const { return use == Use::kRequired || use == Use::kOneOrMore; }
};

/// What an operation gives back. Each front passes on the parts that suit it.
struct Reply {
  std::string text;                                           ///< The output, in the format that was asked for.
  std::function<DataTable()> rows;                            ///< If the output is a table, this makes its rows.
  std::shared_ptr<const std::vector<PatternResult>> results;  ///< These are set if patterns were analysed one by one.
  std::string caveat;  ///< What the text says about the table, and what a reader of the rows must therefore be told.
  ResultProvenance provenance;
  std::function<void()> finish;  ///< Further work, such as a report, whose failure should not cost the user the output.
};

struct Operation {
  std::string name;
  std::string help;  ///< An operation without help is for marklab's own use.
  std::vector<Argument> arguments;
  std::function<Reply(const Request&)> run;

  /// Appends more arguments.
  Operation& with(const std::vector<Argument>& more);
  /// Adds all analysis options of these topics to the arguments.
  Operation& with_options(std::initializer_list<OptionSpec::Topic> topics);
};

/// Returns what an operation runs: it parses the request, and does the work with the typed options.
template <class Options>
std::function<Reply(const Request&)> parsed_by(Options (*parse)(const Request&),
                                               Reply (*perform)(const Options&, const Host&)) {
  return [=](const Request& request) { return perform(parse(request), request.host); };
}

Argument threads_argument();
Argument force_argument();
Argument format_argument(const std::vector<Format>& formats);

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
