#include <filesystem>

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/dry_run.hpp"
#include "studies/runner.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

Shard shard_of(const Invocation& invocation) {
  if (!invocation.has("--shard")) return {};
  return at_place("--shard", [&] {
    const auto parts = split(invocation.text("--shard"), '/');
    if (parts.size() != 2) fail("{} should read I/N, as in 2/8", quote(invocation.text("--shard")));
    const auto count = static_cast<std::uint32_t>(parse_whole(parts[1], 1, Shard::kMost));
    return Shard{static_cast<std::uint32_t>(parse_whole(parts[0], 1, count)), count};
  });
}

void run(const Invocation& invocation) {
  const Shard shard = shard_of(invocation);
  const Study study = study_of(invocation);
  std::string out = invocation.text("--out");
  if (out.empty()) {
    out = std::filesystem::path(invocation.text("study")).stem().string() +
          (shard.count > 1 ? fmt::format("-{}.h5", shard.index) : ".h5");
  }
  if (invocation.has("--dry-run")) return print(describe_dry_run(study, out, {shard, invocation.has("--force")}));
  const Tally tally = [&] {
    ProgressMeter meter(study.design.name);
    return run_study(study, out, {shard, invocation.has("--force"), nullptr, meter.callback(), catch_stop_signals()});
  }();
  require_a_test(tally);
  if (!invocation.has("--out")) tell(fmt::format("The results are in {}\n", out));
  print(format_summary(tally, "table"));
}

}  // namespace

Command run_command() {
  return Command{"run", "Run a simulation study, or what is missing of it", study_arguments(), run}.with(
      {{"--out", "FILE.h5", "The results file [the study file's name, with .h5, in this folder]"},
       {"--replicates", "N", "In place of the study's count"},
       {"--shard", "I/N", "Run only part I of N"},
       {"--dry-run", "", "List the design, and estimate time and disk"},
       threads_argument(),
       force_argument()});
}

}  // namespace marklab
