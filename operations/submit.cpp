#include "studies/slurm/submit.hpp"

#include <filesystem>

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/status.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const Submission submission{std::filesystem::read_symlink("/proc/self/exe").string(),
                              static_cast<std::uint32_t>(invocation.whole("--shards", 1, Shard::kMost).value()),
                              invocation.after_dashes,
                              invocation.has("--force"),
                              invocation.has("--dry-run"),
                              invocation.whole("--max-running", 1, Shard::kMost)};
  const JobFolder folder(invocation.text("--out"));
  const auto [account, warnings] = submit_study(study_of(invocation), folder, submission);
  warn(warnings);
  if (!invocation.has("--wait") || submission.dry_run) return print(account);
  tell(account);
  wait_for_jobs(folder);
  const Tally tally = ResultsFile(folder.output()).tally();
  require_a_test(tally);
  print(format_summary(tally, "table"));
  if (!tally.complete())
    fail<std::runtime_error>("the jobs ended before the study was complete.\n{}", check_status(folder.output()));
}

}  // namespace

Command submit_command() {
  return Command{"submit", "Run a study on Slurm; options after -- go to sbatch", study_arguments(), run}.with(
      {{"--out", "FILE.h5", "The results file", Argument::Use::kRequired},
       {"--shards", "N", "The number of array tasks", Argument::Use::kRequired},
       {"--replicates", "N", "In place of the study's count"},
       {"--max-running", "N", "Run at most this many shards at once"},
       {"--wait", "", "Wait for the jobs, and print the summary"},
       {"--dry-run", "", "Print the sbatch commands and scripts, and submit nothing"},
       force_argument()});
}

}  // namespace marklab
