#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/parallel.hpp"
#include "core/base/spelling.hpp"
#include "core/parse.hpp"
#include "inference/plan/option_table.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

struct Argument {
  enum class Use { kOptional, kRequired, kRepeated, kOneOrMore };

  /// How the program takes it: as --name, by its position, or as all that follows "--".
  enum class Place { kNamed, kPositional, kAfterDashes };

  std::string name;   ///< With underscores.
  std::string value;  ///< What the help calls its value; empty for a flag.
  std::string help;
  Use use = Use::kOptional;
  Place place = Place::kNamed;

  [[nodiscard]] bool repeats() const { return use == Use::kRepeated || use == Use::kOneOrMore; }
  [[nodiscard]] bool is_required() const { return use == Use::kRequired || use == Use::kOneOrMore; }
};

/// What a front does for an operation while that works.
struct Host {
  std::function<void(const std::string&)> warn;
  std::function<void(const std::string&)> tell;  ///< A line that is neither a result nor a warning.

  /// Shows a task's progress for as long as the result lives.
  std::function<Progress(const std::string& task)> meter;

  /// From this call on, the user's wish to stop only makes the result true, so that work can be saved first.
  std::function<std::function<bool()>()> defer_stop;

  std::string program;  ///< The marklab that a cluster's jobs can run.
};

/// What a library's caller has in memory, in place of files.
struct GivenData {
  GivenColumns table;
  std::vector<Ring> rings;
  std::vector<Segment> segments;
  std::optional<MarkMatrix> matrix;  ///< Refers to the caller's memory.
};

/// What a user asks of an operation.
struct Request {
  Host host;
  std::map<std::string, std::vector<std::string>> values;
  GivenData given;
  std::string call;  ///< As a report quotes it.

  [[nodiscard]] const std::vector<std::string>& list(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const { return !list(name).empty(); }
  [[nodiscard]] std::string text(const std::string& name) const { return has(name) ? list(name)[0] : ""; }
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const;

  template <class Read>
  [[nodiscard]] auto read(const std::string& name, const Read& parse) const {
    using Value = std::optional<decltype(parse(name))>;
    return has(name) ? Value(at_place(spelt(name), [&] { return parse(text(name)); })) : Value();
  }

  /// The first choice is the default.
  [[nodiscard]] std::string choice(const std::string& name, const std::vector<std::string>& choices) const;

  /// The defaults, changed by the analysis options that were given.
  [[nodiscard]] AnalysisOptions settings() const;

  void warn(const std::vector<std::string>& warnings, const std::string& context = "") const;
};

/// An operation's result, of which each front presents what suits it.
struct Reply {
  std::string text;                    ///< In the format that was asked for.
  std::function<DataTable()> rows;     ///< The same as a table, if it is one.
  std::vector<PatternResult> results;  ///< The tests in full, if it is those.
  std::string caveat;                  ///< What the text says of the table, and its reader must know too.
  std::function<void()> finish;        ///< Work whose failure should not cost the user the above.
};

/// One thing that marklab can do, for the program, R, Python and C++ alike.
struct Operation {
  std::string name;
  std::string help;  ///< An operation without one is for marklab's own use.
  std::vector<Argument> arguments;
  std::function<Reply(const Request&)> run;

  Operation& with(const std::vector<Argument>& more);
  Operation& with_options(std::initializer_list<OptionSpec::Topic> topics);
};

Argument threads_argument();
Argument force_argument();
Argument format_argument(const std::vector<std::string>& formats);

Operation test_operation();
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

std::vector<Operation> all_operations();

/// A mistyped name is an error.
const Operation& find_operation(const std::vector<Operation>& operations, const std::string& name);

}  // namespace marklab
