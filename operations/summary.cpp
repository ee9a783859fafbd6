#include "studies/summary.hpp"

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json", "markdown", "latex"};

void run(const Invocation& invocation) {
  const std::string format = invocation.choice("--format", kFormats);
  const Tally tally = ResultsFile(invocation.text("results")).tally();
  if (format == "csv" && !tally.complete()) warn({describe_partial(tally)});
  print(format_summary(tally, format));
}

}  // namespace

Command summary_command() {
  return {"summary", "Print a study's power and type I error", {results_argument(), format_argument(kFormats)}, run};
}

}  // namespace marklab
