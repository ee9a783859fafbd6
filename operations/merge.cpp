// The command merge: joins the results files of the shards of a study.

#include "operations/study_input.hpp"
#include "studies/earlier_results.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

struct MergeOptions {
  std::vector<std::string> shards;
  std::string out;
  bool force = false;
};

MergeOptions parse_merge(const Request& request) {
  return {request.list("shards"), request.text("out"), request.has("force")};
}

Reply perform_merge(const MergeOptions& options, const Host& host) {
  const Tally tally = merge_alike(options.shards, options.out, options.force);
  host.warn_all(tally.describe_missing());
  host.warn_all(past_fault_warnings(ResultsFile(options.out)));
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
      parsed_by(parse_merge, perform_merge)};
}

}  // namespace marklab
