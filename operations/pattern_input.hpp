#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/pattern_result.hpp"
#include "io/write/text_table.hpp"
#include "operations/operation.hpp"

namespace marklab {

/// What `test`, `curves` and `maps` share.
std::vector<Argument> input_arguments(bool needs_mark);

std::uint64_t seed_of(const Invocation& invocation);

/// Collects what is printed for each pattern: text, JSON objects or rows of CSV.
class Printout {
 public:
  Printout(std::string format, bool several) : format_(std::move(format)), several_(several) {}

  [[nodiscard]] const std::string& format() const { return format_; }
  void add(const std::string& text) { parts_.push_back(text); }
  void add(const std::string& group, const TextTable& rows);
  void add_tests(const PatternResult& result);
  void add_failure(const std::string& group, const std::string& error);
  [[nodiscard]] std::string text() const;

 private:
  std::string format_;
  bool several_;
  std::vector<std::string> parts_;
  TextTable rows_;
};

/// Calls `use` for the table's pattern, or with --by for each of them. A group that cannot be analysed is reported
/// and passed over, unless none can. Returns those reports.
std::vector<std::string> for_each_dataset(const Invocation& invocation, const Settings& settings, Printout& printout,
                                          const std::function<void(Dataset)>& use);

}  // namespace marklab
