#include "studies/summary.hpp"

#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kSummaryFormats{"table", "csv", "json", "markdown", "latex"};

Reply perform_summary(const Request& request) {
  const std::string format = request.choice("format", kSummaryFormats);
  const Tally tally = ResultsFile(request.text("results")).tally();
  if (format == "csv" && !tally.complete()) request.warn({describe_partial(tally)});
  return summary_reply(tally, format);
}

}  // namespace

Operation summary_operation() {
  return {"summary",
          "Print a study's power and type I error",
          {results_argument(), format_argument(kSummaryFormats)},
          perform_summary};
}

}  // namespace marklab
