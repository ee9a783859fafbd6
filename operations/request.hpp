#pragma once

// A front is a way to use marklab: the program, R, Python or C++. It hands over what the user typed as a Request of
// strings. Each operation parses that once into a typed struct of options, and its work never sees the Request.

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
#include "io/geometry/region.hpp"
#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"
#include "present/format.hpp"

namespace marklab {

/// The services that a front gives to an operation while the operation runs.
struct Host {
  std::function<void(const std::string&)> warn;
  std::function<void(const std::string&)> tell;  ///< Shows a line that is neither a result nor a warning.
  /// Shows a task's progress for as long as the function that it returns lives.
  std::function<Progress(const std::string& task)> meter;
  /// After this call, the user's wish to stop only makes the returned function true, so that work can be saved first.
  std::function<std::function<bool()>()> defer_stop;
  std::string program;  ///< The path of the marklab program that a cluster's jobs can run.

  void warn_all(const std::vector<std::string>& warnings) const {
    for (const std::string& warning : warnings) warn(warning);
  }
};

/// What a library's caller has in memory, in place of files.
struct GivenData {
  GivenColumns table;
  std::vector<Ring> rings;
  std::vector<Segment> segments;
  std::optional<MarkMatrix> matrix;  ///< The matrix refers to the caller's memory.
};

/// The user's arguments, as text. Each member that parses a value throws InputError if the value is faulty, and names
/// the argument as the front spells it.
struct Request {
  Host host;
  std::map<std::string, std::vector<std::string>> values;
  GivenData given;
  std::string call;  ///< The whole call, as a report quotes it.

  [[nodiscard]] const std::vector<std::string>& list(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const { return !list(name).empty(); }
  [[nodiscard]] std::string text(const std::string& name) const { return has(name) ? list(name)[0] : ""; }
  [[nodiscard]] std::optional<std::string> optional_text(const std::string& name) const {
    return has(name) ? std::optional(text(name)) : std::nullopt;
  }
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least,
                                                   std::uint64_t most) const;

  /// Returns what `parse` makes of the argument's text, if the argument was given.
  template <class Parse>
  [[nodiscard]] auto read(const std::string& name, const Parse& parse) const {
    using Value = std::optional<decltype(parse(name))>;
    return has(name) ? Value(at_place(spelt(name), [&] { return parse(text(name)); })) : Value();
  }

  // For these two, the first choice is the default.
  [[nodiscard]] std::string choice(const std::string& name, const std::vector<std::string>& choices) const;
  [[nodiscard]] Format format(const std::vector<Format>& formats) const;

  [[nodiscard]] std::optional<std::uint64_t> seed() const { return whole("seed", 0, ~std::uint64_t{0}); }
  [[nodiscard]] AnalysisOptions analysis_options() const;
};

std::vector<std::string> names_of(const std::vector<Format>& formats);

}  // namespace marklab
