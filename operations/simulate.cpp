#include "cli/console.hpp"
#include "io/write/text_table.hpp"
#include "operations/study_input.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const Study study = study_of(invocation);
  const Sample sample = draw_replicate(study, cell_of(invocation, study.design),
                                       invocation.whole("--replicate", 1, kMostReplicates).value_or(1));
  const Marks& marks = sample.marks[0];
  TextTable table{{{"x", true}, {"y", true}, {"mark", !marks.is_categorical()}}};
  for (std::size_t k = 0; k < sample.points.size(); ++k) {
    table.rows.push_back({exact_number(sample.points[k].x), exact_number(sample.points[k].y),
                          marks.is_categorical() ? marks.categories[static_cast<std::size_t>(marks.values[k])]
                                                 : exact_number(marks.values[k])});
  }
  if (!marks.problem.empty()) warn({marks.problem});
  print(to_csv(table));
}

}  // namespace

Command simulate_command() {
  return Command{"simulate", "Print one of a study's patterns as CSV", study_arguments(), run}.with(
      replicate_arguments());
}

}  // namespace marklab
