// The command simulate: prints one of a study's patterns.

#include "operations/study_input.hpp"
#include "present/data/result_tables.hpp"
#include "studies/replicate.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

struct SimulateOptions {
  StudyOptions study;
  ReplicateChoice choice;
};

SimulateOptions parse_simulate(const Request& request) { return {parse_study(request), parse_replicate(request)}; }

Reply perform_simulate(const SimulateOptions& options, const Host& host) {
  const Study study = open_study(options.study, host);
  const std::size_t cell = find_cell(study.design, options.choice.scenario, options.choice.parameters);
  const Pattern pattern = draw_replicate(study, cell, options.choice.replicate, host.meter(""));
  for (const Marks& marks : pattern.marks) {
    if (!marks.problem.empty()) host.warn(marks.problem);
  }
  const DataTable table = pattern_rows(pattern);
  return table_reply(to_csv(table), table, provenance_of(study.design));
}

}  // namespace

Operation simulate_operation() {
  return Operation{"simulate", "Print one of a study's patterns as CSV", study_arguments(),
                   parsed_by(parse_simulate, perform_simulate)}
      .with(replicate_arguments());
}

}  // namespace marklab
