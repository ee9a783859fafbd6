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
  Operation operation{.name = "submit",
                      .summary = "Run a study on a Slurm cluster",
                      .description =
                          "The command splits the study into shards, queues a job array with a task for each shard, "
                          "and queues a job that merges their results. If a job fails, give the same command again.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_submit, perform_submit)};
  operation.examples = {
      {"See what would be submitted", "marklab submit configs/paper.yaml --out large.h5 --shards 8 --dry-run"},
      {"Submit 10,000 replicates, with a time limit for each job",
       "marklab submit configs/paper.yaml --replicates 10000 --out large.h5 --shards 8 -- --time=00:30:00"}};
  operation.add(study_arguments());
  operation.add(
      {{.name = "out",
        .value = "FILE.h5",
        .help = "The results file. It must be in a folder that the nodes share.",
        .use = Argument::Use::kRequired},
       {.name = "shards",
        .value = "N",
        .help = "The number of parts into which the study is split. Each is one task of the job array.",
        .use = Argument::Use::kRequired},
       {"replicates", "N", "The number of patterns to draw for each scenario and combination of parameters.",
        "the study file's number"},
       {"max_running", "N", "Run at most this many shards at once."},
       {"program", "FILE", "The program that the jobs run in place of this marklab, such as an Apptainer image of it."},
       {"wait", "", "Wait for the jobs to end, and print the summary."},
       {"dry_run", "", "Print the sbatch commands and scripts, and submit nothing."},
       {.name = "sbatch",
        .value = "OPTION",
        .help = "Options that are passed on to sbatch.",
        .use = Argument::Use::kRepeated,
        .place = Argument::Place::kAfterDashes},
       force_argument()});
  return operation;
}

}  // namespace marklab
