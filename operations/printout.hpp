#pragma once

#include <string>
#include <vector>

#include "operations/operation.hpp"
#include "present/curve_list.hpp"
#include "present/words/overview.hpp"

namespace marklab {

/// Collects what is shown of each pattern, as text, JSON objects or rows of CSV.
class Printout {
 public:
  Printout(const Request& request, std::string format, bool several)
      : request_(request), format_(std::move(format)), several_(several) {}

  [[nodiscard]] const std::string& format() const { return format_; }

  /// `text` is asked for unless the format is CSV, and `rows` if it is or a library wants a table.
  void add(const std::string& group, std::function<DataTable()> rows, const std::function<std::string()>& text);
  void add_tests(PatternResult result);
  void add_curves(const PatternResult& result);
  /// They are held back until the reply, so that each kind can be told once.
  void warn(const std::vector<std::string>& warnings, const std::string& group);
  void add_failure(const std::string& group, const std::string& error);

  /// The groups that were not analysed, each with the reason.
  [[nodiscard]] const std::vector<SubsetFailure>& failures() const { return failures_; }

  [[nodiscard]] Reply reply();

 private:
  const Request& request_;
  std::string format_;
  bool several_;
  std::vector<std::string> texts_;
  std::vector<std::pair<std::string, std::function<DataTable()>>> tables_;
  std::vector<PatternResult> results_;
  std::vector<SubsetWarning> warnings_;
  std::vector<SubsetFailure> failures_;
};

}  // namespace marklab
