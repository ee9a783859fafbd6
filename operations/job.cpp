#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/job_folder.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const JobFolder folder(invocation.text("results"));
  if (invocation.has("--merge")) {
    const Tally tally = folder.gather();
    warn(tally.describe_missing());
    return print(format_summary(tally, "table"));
  }
  const auto shard = static_cast<std::uint32_t>(invocation.whole("--shard", 1, Shard::kMost).value_or(1));
  ProgressMeter meter(fmt::format("Shard {}", shard));
  folder.run_shard(shard, {.progress = meter.callback(), .should_stop = catch_stop_signals()});
  print(fmt::format("Shard {} is done.\n", shard));
}

}  // namespace

/// What the scripts of `submit` run.
Command job_command() {
  return {
      "job",
      "",
      {results_argument(), {"--shard", "I", "Run this shard of the submission"}, {"--merge", "", "Merge its shards"}},
      run};
}

}  // namespace marklab
