#include "cli/console.hpp"
#include "cli/study_input.hpp"
#include "io/write/text_table.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const Study study = study_of(invocation);
  const Sample sample = draw_replicate(study, cell_of(invocation, study.design),
                                       invocation.whole("--replicate", 1, kMostReplicates).value_or(1));
  TextTable table{{{"x", true}, {"y", true}, {"mark", true}}};
  for (std::size_t k = 0; k < sample.points.size(); ++k) {
    table.rows.push_back(
        {exact_number(sample.points[k].x), exact_number(sample.points[k].y), exact_number(sample.marks[0].values[k])});
  }
  if (!sample.marks[0].problem.empty()) warn({sample.marks[0].problem});
  print(to_csv(table));
}

}  // namespace

Command simulate_command() {
  return Command{"simulate", "Print one of a study's patterns as CSV", study_arguments(), run}.with(
      replicate_arguments());
}

}  // namespace marklab
