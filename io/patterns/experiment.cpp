#include "io/patterns/experiment.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

std::string label_of_pattern(const Table& table, const std::string& name, const std::vector<std::size_t>& rows) {
  const std::size_t column = table.column(name);
  const std::string_view first = table.label(rows[0], column);
  for (const std::size_t row : rows) {
    if (table.label(row, column) == first) continue;
    fail("{}: this pattern has both {} and {}. If these are different patterns, add {}", table.place(row, column),
         quote(first), quote(table.label(row, column)), spelt("by", name));
  }
  if (first.empty()) fail<Untestable>("it has no value of {}", quote(name));
  return std::string(first);
}

}  // namespace

void ExperimentReader::add(const Table& table, Dataset data) {
  if (data.rows.empty()) fail<Untestable>("it has no points{}", note_on_dropped_rows(data));
  const auto label = [&](const std::string& column, const std::string& otherwise) {
    return column.empty() ? otherwise : label_of_pattern(table, column, data.rows);
  };
  const ExperimentColumns& columns = experiment_.columns;
  memberships_.push_back({label(columns.subject, data.subset), label(columns.group, ""), label(columns.block, "")});
  experiment_.source = data.source;
  experiment_.known_export = data.known_export;
  experiment_.pattern_names.push_back(data.subset);
  experiment_.doubts.push_back(std::move(data.doubts));
  experiment_.patterns.push_back(std::move(data.pattern));
}

void ExperimentReader::require_one_group(const std::vector<Membership>& subjects) const {
  const ExperimentColumns& columns = experiment_.columns;
  for (const Membership& one : subjects) {
    // In a paired design each subject is a block of its own, and may then be in several groups.
    const bool is_block =
        !columns.block.empty() && std::all_of(subjects.begin(), subjects.end(), [&](const Membership& other) {
          return (other.block == one.block) == (other.subject == one.subject);
        });
    for (const Membership& other : subjects) {
      if (is_block || other.subject != one.subject) continue;
      if (other.group != one.group)
        fail(
            "{}: the subject {} is in the groups {} and {}. For a paired design, add {}; if these are different "
            "subjects, give them different names",
            experiment_.source, quote(one.subject), quote(one.group), quote(other.group),
            spelt("block", columns.subject));
      if (other.block != one.block)
        fail("{}: the subject {} is in the blocks {} and {}, and can be in one only", experiment_.source,
             quote(one.subject), quote(one.block), quote(other.block));
    }
  }
}

NamedExperiment ExperimentReader::finish() {
  experiment_.has_blocks = !experiment_.columns.block.empty();
  auto& groups = experiment_.groups;
  std::vector<Membership> subjects;
  std::map<std::array<std::string, 3>, std::size_t> places;
  for (const Membership& own : memberships_) {
    place_in(groups, own.group);
    const auto [entry, is_new] = places.try_emplace({own.subject, own.group, own.block}, subjects.size());
    if (is_new) subjects.push_back(own);
    experiment_.subject_of.push_back(entry->second);
  }
  if (groups.size() < 2 || groups.size() > kMostGroups)
    fail("{}: {} has {}, and a comparison takes from 2 to {} groups", experiment_.source,
         quote(experiment_.columns.group), counted(groups.size(), "value"), kMostGroups);
  require_one_group(subjects);
  std::sort(groups.begin(), groups.end(), [](const std::string& a, const std::string& b) {
    return std::pair(parse_number(a).value_or(kInfinity), a) < std::pair(parse_number(b).value_or(kInfinity), b);
  });
  std::vector<std::string> blocks;
  for (const Membership& subject : subjects) {
    experiment_.subjects.push_back({place_in(groups, subject.group), place_in(blocks, subject.block)});
    experiment_.subject_names.push_back(subject.subject);
  }
  return std::move(experiment_);
}

}  // namespace marklab
