#include "operations/study_input.hpp"
#include "present/data/result_tables.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

Reply perform_simulate(const Request& request) {
  const Study study = study_of(request);
  const std::size_t cell = cell_of(request, study.design);
  const Pattern pattern =
      draw_replicate(study, cell, request.whole("replicate", 1, kMostReplicates).value_or(1), request.host.meter(""));

  for (const Marks& marks : pattern.marks) {
    if (!marks.problem.empty()) request.host.warn_all({marks.problem});
  }
  const DataTable table = pattern_rows(pattern);
  return {to_csv(table), [table] { return table; }};
}

}  // namespace

Operation simulate_operation() {
  return Operation{"simulate", "Print one of a study's patterns as CSV", study_arguments(), perform_simulate}.with(
      replicate_arguments());
}

}  // namespace marklab
