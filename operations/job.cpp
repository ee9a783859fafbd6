#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/job_folder.hpp"

namespace marklab {
namespace {

Reply perform_job(const Request& request) {
  const JobFolder folder(request.text("results"));
  if (request.has("merge")) {
    const Tally tally = folder.gather();
    request.host.warn_all(tally.describe_missing());
    return summary_reply(tally);
  }
  const auto shard = static_cast<std::uint32_t>(request.whole("shard", 1, Shard::kMost).value_or(1));
  folder.run_shard(
      shard, {.progress = request.host.meter(fmt::format("Shard {}", shard)), .should_stop = request.host.defer_stop()},
      request.has("allow_scripts"));
  return {fmt::format("Shard {} is done.\n", shard)};
}

}  // namespace

/// What the scripts of `submit` run.
Operation job_operation() {
  return {"job",
          "",
          {results_argument(),
           {"shard", "I", "Run this shard of the submission"},
           {"merge", "", "Merge its shards"},
           scripts_argument()},
          perform_job};
}

}  // namespace marklab
