#include "cli/console.hpp"
#include "operations/operation.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const Tally tally = merge_results(invocation.list("shards"), invocation.text("--out"), invocation.has("--force"));
  warn(tally.describe_missing());
  print(format_summary(tally, "table"));
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Join the shards of a study",
          {{"shards", "SHARD.h5", "Results files of one study", Argument::Use::kOneOrMore},
           {"--out", "FILE.h5", "The joined file", Argument::Use::kRequired},
           force_argument()},
          run};
}

}  // namespace marklab
