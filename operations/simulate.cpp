#include "io/write/text_table.hpp"
#include "operations/study_input.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

Reply run(const Request& request) {
  const Study study = study_of(request);
  const Sample sample =
      draw_replicate(study, cell_of(request, study.design), request.whole("replicate", 1, kMostReplicates).value_or(1));
  const Marks& marks = sample.marks[0];
  TextTable table{{{"x", true}, {"y", true}, {"mark", !marks.is_categorical()}}};
  for (std::size_t k = 0; k < sample.points.size(); ++k) {
    table.rows.push_back({exact_number(sample.points[k].x), exact_number(sample.points[k].y), marks.text(k)});
  }
  if (!marks.problem.empty()) request.warn({marks.problem});
  return {to_csv(table), [table] { return table; }};
}

}  // namespace

Operation simulate_operation() {
  return Operation{"simulate", "Print one of a study's patterns as CSV", study_arguments(), run}.with(
      replicate_arguments());
}

}  // namespace marklab
