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
  Operation operation{.name = "merge",
                      .summary = "Join the results files of a study's shards",
                      .description =
                          "A shard is a part of a study that was run by itself. The command checks that all files "
                          "belong to one study, counts a repeated replicate once, and says what is missing.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_merge, perform_merge)};
  operation.examples = {{"Run a study in two shards, and join them",
                         "for i in 1 2; do marklab run configs/examples/slope.yaml --shard $i/2 --out shard-$i.h5; "
                         "done &&\nmarklab merge shard-1.h5 shard-2.h5 --out joined.h5"},
                        {"Join all shards in the folder, in place of an earlier result",
                         "marklab merge shard-*.h5 --out joined.h5 --force"}};
  operation.add(
      {{.name = "shards",
        .value = "FILE.h5",
        .help = "The results files of the shards.",
        .use = Argument::Use::kOneOrMore,
        .place = Argument::Place::kPositional},
       {.name = "out", .value = "FILE.h5", .help = "The joined results file.", .use = Argument::Use::kRequired},
       force_argument()});
  return operation;
}

}  // namespace marklab
