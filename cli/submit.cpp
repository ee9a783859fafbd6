#include "studies/slurm/submit.hpp"

#include <filesystem>

#include "cli/console.hpp"
#include "cli/study_input.hpp"
#include "core/base/error.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

void run(const Invocation& invocation) {
  const Submission submission{std::filesystem::read_symlink("/proc/self/exe").string(),
                              static_cast<std::uint32_t>(invocation.whole("--shards", 1, Shard::kMost).value()),
                              invocation.after_dashes, invocation.has("--force"), invocation.has("--dry-run")};
  const JobFolder folder(invocation.text("--out"));
  const std::string account = submit_study(study_of(invocation), folder, submission);
  if (!invocation.has("--wait") || submission.dry_run) return print(account);
  tell(account);
  wait_for_jobs(folder);
  const Tally tally = ResultsFile(folder.output()).tally();
  print(format_summary(tally, "table"));
  if (!tally.complete())
    fail<std::runtime_error>("the jobs ended before the study was complete.\n{}", describe_status(folder.output()));
}

}  // namespace

Command submit_command() {
  return Command{"submit", "Run a study on Slurm; options after -- go to sbatch", study_arguments(), run}.with(
      {{"--out", "FILE.h5", "The results file", Argument::Use::kRequired},
       {"--shards", "N", "The number of array tasks", Argument::Use::kRequired},
       {"--replicates", "N", "In place of the study's count"},
       {"--wait", "", "Wait for the jobs, and print the summary"},
       {"--dry-run", "", "Print the sbatch commands and scripts, and submit nothing"},
       force_argument()});
}

}  // namespace marklab
