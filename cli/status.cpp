#include "cli/console.hpp"
#include "cli/study_input.hpp"
#include "studies/slurm/job_folder.hpp"

namespace marklab {

Command status_command() {
  return {"status",
          "Show how far a study has come, and which shards failed",
          {results_argument()},
          [](const Invocation& invocation) { print(describe_status(invocation.text("results"))); }};
}

}  // namespace marklab
