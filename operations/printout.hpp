#pragma once

// Gathers the results of one or several patterns, and makes one reply of them. Warnings are held back until then, so
// that a warning which many patterns share is told once.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "operations/pattern_options.hpp"
#include "present/words/overview.hpp"

namespace marklab {

class Printout {
 public:
  /// The host must outlive the printout.
  Printout(const OutputOptions& options, const Host& host) : options_(options), host_(host) {}

  void add(PatternResult result);
  /// Adds a table that is no pattern's result. `text` is not needed for CSV.
  void add(const std::string& subset, DataTable rows, std::string text);
  void add(const SubsetFailure& failure);

  [[nodiscard]] const std::vector<SubsetFailure>& failures() const { return failures_; }

  /// Gives the warnings to the host. Nothing can be added afterwards.
  [[nodiscard]] Reply reply();

 private:
  OutputOptions options_;
  const Host& host_;
  std::shared_ptr<std::vector<PatternResult>> results_ = std::make_shared<std::vector<PatternResult>>();
  std::vector<std::pair<std::string, std::function<DataTable()>>> rows_by_subset_;
  std::vector<std::string> texts_;
  std::vector<SubsetWarning> warnings_;
  std::vector<SubsetFailure> failures_;
};

/// Reads the patterns that the options name, and gathers what `analyse` makes of each.
Printout analyse_each_dataset(const PatternOptions& options, const Host& host,
                              const std::function<PatternResult(Dataset)>& analyse);

}  // namespace marklab
