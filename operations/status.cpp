// The command status: shows how far a study has come.

#include "studies/slurm/status.hpp"
#include "operations/study_input.hpp"

namespace marklab {

Operation status_operation() {
  return {"status",
          "Show how far a study has come, and which shards failed",
          {results_argument()},
          [](const Request& request) { return Reply{check_status(request.text("results"))}; }};
}

}  // namespace marklab
