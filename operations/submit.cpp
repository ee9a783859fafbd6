// The command submit: runs a study as an array of Slurm jobs.

#include "studies/slurm/submit.hpp"

#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/programs.hpp"
#include "operations/study_input.hpp"
#include "studies/slurm/status.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

struct SubmitOptions {
  Submission submission;
  StudyOptions study;
  std::string out;
  bool wait = false;
};

/// Returns the absolute path of the program that the jobs are to run. Links are not followed, because a link may lead
/// elsewhere on a node.
std::string program_for_jobs(const Request& request) {
  const auto chosen = request.read("program", [](const std::string& path) {
    if (!os::is_program(path))
      fail("{} is not a file that can be run. Check its mode, and give its path, because the PATH is not searched",
           quote(path));
    return std::filesystem::absolute(path).string();
  });
  if (!chosen && request.host.program.empty()) {
    fail("the jobs run the marklab program, which is not on the PATH. Install it, or name it with {}",
         spelt("program"));
  }
  return chosen.value_or(request.host.program);
}

SubmitOptions parse_submit(const Request& request) {
  const Submission submission{.program = program_for_jobs(request),
                              .shards = static_cast<std::uint32_t>(request.whole("shards", 1, Shard::kMost).value()),
                              .sbatch_options = request.list("sbatch"),
                              .force = request.has("force"),
                              .dry_run = request.has("dry_run"),
                              .max_running = request.whole("max_running", 1, Shard::kMost)};
  return {submission, parse_study(request), request.text("out"), request.has("wait")};
}

Reply perform_submit(const SubmitOptions& options, const Host& host) {
  const JobFolder folder(options.out);
  const Study study = open_study(options.study, host);
  require_scripts_allowed(options.study, study);
  study.scripts->load({});  // A script that cannot even be loaded should fail here, and not in every job.
  const auto [account, warnings] = submit_study(study, folder, options.submission);
  host.warn_all(warnings);
  if (!options.wait || options.submission.dry_run) return {account};

  host.tell(std::string(trim(account)));
  wait_for_jobs(folder, host.meter(""));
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
  return Operation{"submit", "Run a study on Slurm; options after -- go to sbatch", study_arguments(),
                   parsed_by(parse_submit, perform_submit)}
      .with({{"out", "FILE.h5", "The results file", Argument::Use::kRequired},
             {"shards", "N", "The number of array tasks", Argument::Use::kRequired},
             {"replicates", "N", "In place of the study's count"},
             {"max_running", "N", "Run at most this many shards at once"},
             {"program", "FILE", "What the jobs run in place of this marklab, such as an Apptainer image of it"},
             {"wait", "", "Wait for the jobs, and print the summary"},
             {"dry_run", "", "Print the sbatch commands and scripts, and submit nothing"},
             {"sbatch", "OPTION", "Options for sbatch", Argument::Use::kRepeated, Argument::Place::kAfterDashes},
             force_argument()});
}

}  // namespace marklab
