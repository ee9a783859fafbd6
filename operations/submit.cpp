#include "studies/slurm/submit.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/status.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

Reply perform_submit(const Request& request) {
  if (request.host.program.empty()) fail("the jobs run the marklab program, which is not on the PATH. Install it");
  const Submission submission{
      request.host.program,   static_cast<std::uint32_t>(request.whole("shards", 1, Shard::kMost).value()),
      request.list("sbatch"), request.has("force"),
      request.has("dry_run"), request.whole("max_running", 1, Shard::kMost)};
  const JobFolder folder(request.text("out"));
  const Study study = study_of(request);
  require_leave(request, study);
  study.scripts->load({});
  const auto [account, warnings] = submit_study(study, folder, submission);
  request.host.warn_all(warnings);
  if (!request.has("wait") || submission.dry_run) return {account};
  request.host.tell(std::string(trim(account)));
  wait_for_jobs(folder, request.host.meter(""));
  const Tally tally = ResultsFile(folder.output()).tally();
  require_a_test(tally);
  Reply reply = summary_reply(tally);
  if (tally.complete()) return reply;
  reply.finish = [folder] {
    fail<std::runtime_error>("the jobs ended before the study was complete.\n{}", check_status(folder.output()));
  };
  return reply;
}

}  // namespace

Operation submit_operation() {
  return Operation{"submit", "Run a study on Slurm; options after -- go to sbatch", study_arguments(), perform_submit}
      .with({{"out", "FILE.h5", "The results file", Argument::Use::kRequired},
             {"shards", "N", "The number of array tasks", Argument::Use::kRequired},
             {"replicates", "N", "In place of the study's count"},
             {"max_running", "N", "Run at most this many shards at once"},
             {"wait", "", "Wait for the jobs, and print the summary"},
             {"dry_run", "", "Print the sbatch commands and scripts, and submit nothing"},
             {"sbatch", "OPTION", "Options for sbatch", Argument::Use::kRepeated, Argument::Place::kAfterDashes},
             force_argument()});
}

}  // namespace marklab
