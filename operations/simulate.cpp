#include "io/write/result_tables.hpp"
#include "operations/study_input.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

Reply perform_simulate(const Request& request) {
  const Study study = study_of(request);
  const std::size_t cell = cell_of(request, study.design);
  const Sample sample = draw_replicate(study, cell, request.whole("replicate", 1, kMostReplicates).value_or(1));
  const std::size_t axes = study.cells[cell].model.space()->kind().axes;
  const Marks& marks = sample.marks[0];
  TextTable table{place_columns(axes)};
  table.columns.push_back({"mark", !marks.is_categorical()});
  for (std::size_t k = 0; k < sample.points.size(); ++k)
    table.rows.emplace_back(place_cells(sample.points[k], axes)).push_back(marks.text(k));
  if (!marks.problem.empty()) request.warn({marks.problem});
  return {to_csv(table), [table] { return table; }};
}

}  // namespace

Operation simulate_operation() {
  return Operation{"simulate", "Print one of a study's patterns as CSV", study_arguments(), perform_simulate}.with(
      replicate_arguments());
}

}  // namespace marklab
