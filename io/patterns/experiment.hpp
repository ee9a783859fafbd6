#pragma once

#include <map>

#include "inference/groups/comparison.hpp"
#include "io/patterns/dataset.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Columns of a table. Without a subject, each pattern is one.
struct ExperimentColumns {
  std::string group;
  std::string subject;
  std::string block;
};

struct NamedExperiment : Experiment {
  ExperimentColumns columns;
  std::string source;
  std::vector<std::string> subject_names;
  std::vector<std::string> pattern_names;
};

/// Sorts a table's patterns into subjects, groups and blocks.
class ExperimentReader {
 public:
  explicit ExperimentReader(ExperimentColumns columns) { experiment_.columns = std::move(columns); }

  /// Throws Untestable if the pattern has no group, subject or block, and refuses one that has several.
  void add(const Table& table, Dataset data);

  /// With the groups in their natural order.
  NamedExperiment finish();

 private:
  struct Membership {
    std::string subject;
    std::string group;
    std::string block;
  };

  void require_one_group(const std::vector<Membership>& subjects) const;

  NamedExperiment experiment_;
  std::vector<Membership> memberships_;  ///< Of each pattern.
};

}  // namespace marklab
