// The command status: shows how far a study has come.

#include "studies/slurm/status.hpp"
#include "operations/study_input.hpp"

namespace marklab {

Operation status_operation() {
  Operation operation{.name = "status",
                      .summary = "Show how far a study has come, and which shards failed",
                      .description =
                          "The command works for a study on this machine, and for a study on Slurm. If all shards have "
                          "ended and no job has merged them, it merges them.",
                      .is_for_studies = true,
                      .run = [](const Request& request) { return Reply{check_status(request.text("results"))}; }};
  operation.examples = {{"See how far a study is", "marklab status slope.h5"},
                        {"See whether a merged file lacks any replicates", "marklab status joined.h5"}};
  operation.add({results_argument()});
  return operation;
}

}  // namespace marklab
