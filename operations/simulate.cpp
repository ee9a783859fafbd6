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
  Operation operation{.name = "simulate",
                      .summary = "Print one of a study's patterns as CSV",
                      .description =
                          "The pattern is exactly the one that the study tests in that replicate. Look at a few before "
                          "you run a study, to see that the scenario is what you meant.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_simulate, perform_simulate)};
  operation.examples = {{"Save the first pattern of a scenario",
                         "marklab simulate configs/paper.yaml --scenario association-poisson > pattern.csv"},
                        {"Save the seventh pattern for one combination of parameters",
                         "marklab simulate configs/examples/slope.yaml --scenario slope --replicate 7\n--parameter "
                         "trees=100 --parameter effect=1 > seventh.csv"}};
  operation.add(study_arguments());
  operation.add(replicate_arguments());
  return operation;
}

}  // namespace marklab
