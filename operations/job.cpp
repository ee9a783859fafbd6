// The hidden command job, which the Slurm scripts of submit run: one shard of a study, or the merge of them all.

#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/job_folder.hpp"

namespace marklab {
namespace {

struct JobOptions {
  std::string results;
  std::uint32_t shard = 1;
  bool merge = false;
  bool allow_scripts = false;
};

JobOptions parse_job(const Request& request) {
  return {.results = request.text("results"),
          .shard = static_cast<std::uint32_t>(request.whole("shard", 1, Shard::kMost).value_or(1)),
          .merge = request.has("merge"),
          .allow_scripts = request.has("allow_scripts")};
}

Reply perform_job(const JobOptions& options, const Host& host) {
  const JobFolder folder(options.results);
  if (options.merge) {
    const Tally tally = folder.gather();
    host.warn_all(tally.describe_missing());
    return summary_reply(tally);
  }
  folder.run_shard(options.shard,
                   {.progress = host.meter(fmt::format("Shard {}", options.shard)), .should_stop = host.defer_stop()},
                   options.allow_scripts);
  return {fmt::format("Shard {} is done.\n", options.shard)};
}

}  // namespace

Operation job_operation() {
  Operation operation{.name = "job", .run = parsed_by(parse_job, perform_job)};
  operation.add({results_argument(),
                 {"shard", "N", "Run this shard of the submission."},
                 {"merge", "", "Merge the submission's shards."},
                 scripts_argument()});
  return operation;
}

}  // namespace marklab
