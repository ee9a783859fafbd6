#include "studies/slurm/status.hpp"
#include "cli/console.hpp"
#include "operations/study_input.hpp"

namespace marklab {

Command status_command() {
  return {"status",
          "Show how far a study has come, and which shards failed",
          {results_argument()},
          [](const Invocation& invocation) { print(check_status(invocation.text("results"))); }};
}

}  // namespace marklab
