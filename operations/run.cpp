// The command run: runs a simulation study, or what its results file lacks of it.

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/dry_run.hpp"
#include "studies/runner.hpp"

namespace marklab {
namespace {

struct RunCommandOptions {
  StudyOptions study;
  Shard shard;
  std::optional<std::string> out;
  bool force = false;
  bool dry_run = false;
};

Shard parse_shard(const std::string& text) {
  const auto parts = split(text, '/');
  if (parts.size() != 2) fail("{} should read I/N, as in 2/8", quote(text));
  const auto count = static_cast<std::uint32_t>(parse_whole(parts[1], 1, Shard::kMost));
  return {static_cast<std::uint32_t>(parse_whole(parts[0], 1, count)), count};
}

RunCommandOptions parse_run(const Request& request) {
  return {.study = parse_study(request),
          .shard = request.read("shard", parse_shard).value_or(Shard()),
          .out = request.optional_text("out"),
          .force = request.has("force"),
          .dry_run = request.has("dry_run")};
}

Reply perform_run(const RunCommandOptions& options, const Host& host) {
  const Study study = open_study(options.study, host);
  require_scripts_allowed(options.study, study);
  const Shard& shard = options.shard;
  const std::string out =
      options.out.value_or(default_output(options.study, shard.count > 1 ? fmt::format("-{}.h5", shard.index) : ".h5"));
  if (options.dry_run) return {describe_dry_run(study, out, {shard, options.force})};

  const Tally tally = run_study(study, out,
                                {.shard = shard,
                                 .force = options.force,
                                 .progress = host.meter(study.design.name),
                                 .should_stop = host.defer_stop()});
  require_a_test(tally);
  if (!options.out) host.tell("The results are in " + out);

  Reply reply = summary_reply(tally);
  const auto& rates = study.design.rates;
  if (std::none_of(rates.begin(), rates.end(), [](const Rate& rate) { return rate.is_test(); }))
    reply.text = curves_reply(out).text;
  return reply;
}

}  // namespace

Operation run_operation() {
  Operation operation{.name = "run",
                      .summary = "Run a simulation study, and print its power and type I error",
                      .description =
                          "A study draws many patterns from each scenario of a study file, tests them, and counts the "
                          "rejections. The command computes only what the results file lacks, so it also finishes a "
                          "study that was stopped, or extends one.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_run, perform_run)};
  operation.examples = {{"Run a small study", "marklab run configs/examples/slope.yaml --out slope.h5"},
                        {"See how long the paper's study would take with 10,000 replicates",
                         "marklab run configs/paper.yaml --replicates 10000 --dry-run"}};
  operation.add(study_arguments());
  operation.add(
      {{"out", "FILE.h5", "The results file.", "the study file's name with the ending .h5, in the working folder"},
       {"replicates", "N", "The number of patterns to draw for each scenario and combination of parameters.",
        "the study file's number"},
       {"shard", "I/N",
        "Split the study into N parts, called shards, and run only part I. The command merge joins their results."},
       {"dry_run", "", "Check and list the design, estimate the time and the disk space, and run nothing."},
       threads_argument(),
       force_argument()});
  return operation;
}

}  // namespace marklab
