#pragma once

// Sorts the patterns of a table into subjects, groups and blocks, for a comparison of groups.

#include <map>

#include "inference/groups/comparison.hpp"
#include "io/patterns/dataset.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The names of the columns that describe the design. Without a `subject` column, each pattern is a subject of its own.
struct ExperimentColumns {
  std::string group;
  std::string subject;
  std::string block;
};

/// An experiment with the names that results and messages use.
struct NamedExperiment : Experiment {
  ExperimentColumns columns;
  std::string source;
  const KnownExport* known_export = nullptr;
  std::vector<std::string> subject_names;
  std::vector<std::string> pattern_names;
  std::vector<ReadingDoubts> doubts;  ///< Each pattern has its own.
  std::vector<SubsetFailure> unread;
};

class ExperimentReader {
 public:
  explicit ExperimentReader(ExperimentColumns columns) { experiment_.columns = std::move(columns); }

  /// Adds a pattern that was read from `table`. Throws Untestable if the pattern has no points, or lacks its group,
  /// subject or block. Throws InputError if its rows disagree on one of these.
  void add(const Table& table, Dataset data);

  /// Returns the experiment, and may be called only once. Groups whose names are numbers come first, in numerical
  /// order, and the others follow by name. Throws InputError if there are too few or too many groups, or if a subject
  /// is in two groups or blocks without being a block itself.
  NamedExperiment finish();

 private:
  struct Membership {
    std::string subject;
    std::string group;
    std::string block;
  };

  void require_one_group(const std::vector<Membership>& subjects) const;

  NamedExperiment experiment_;
  std::vector<Membership> memberships_;  ///< There is one entry for each pattern.
};

}  // namespace marklab
