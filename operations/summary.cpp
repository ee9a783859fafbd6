#include "studies/summary.hpp"

#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json", "markdown", "latex"};

Reply run(const Request& request) {
  const std::string format = request.choice("format", kFormats);
  const Tally tally = ResultsFile(request.text("results")).tally();
  if (format == "csv" && !tally.complete()) request.warn({describe_partial(tally)});
  return summary_reply(tally, format);
}

}  // namespace

Operation summary_operation() {
  return {"summary", "Print a study's power and type I error", {results_argument(), format_argument(kFormats)}, run};
}

}  // namespace marklab
