#include "operations/study_input.hpp"
#include "studies/earlier_results.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

Reply perform_merge(const Request& request) {
  const Tally tally = merge_alike(request.list("shards"), request.text("out"), request.has("force"));
  request.host.warn_all(tally.describe_missing());
  request.host.warn_all(past_fault_warnings(ResultsFile(request.text("out"))));
  return summary_reply(tally);
}

}  // namespace

Operation merge_operation() {
  return {
      "merge",
      "Join the shards of a study",
      {{"shards", "SHARD.h5", "Results files of one study", Argument::Use::kOneOrMore, Argument::Place::kPositional},
       {"out", "FILE.h5", "The joined file", Argument::Use::kRequired},
       force_argument()},
      perform_merge};
}

}  // namespace marklab
