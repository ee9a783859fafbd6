// The command solve: finds the size or the effect at which a study reaches a given power.

#include "studies/solve/solve.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/hypotheses.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

/// The help of the option replicates repeats this default.
constexpr std::uint32_t kUsualReplicates = 2000;
/// With fewer replicates, the search cannot fit a power curve.
constexpr std::uint32_t kLeastReplicates = 100;

struct SolveOptions {
  PowerTarget target;
  StudyOptions study;
  Format format;
  std::optional<std::string> out;
  bool force = false;
};

PowerTarget parse_target(const Request& request) {
  const auto ends = split(request.text("between"), ',');
  const auto end = [&](std::size_t k) { return ends.size() == 2 ? parse_number(trim(ends[k])).value_or(kNaN) : kNaN; };
  PowerTarget target{request.text("for"), end(0), end(1),
                     request.read("power", parse_positive).value_or(PowerTarget().power)};
  // A narrower range could not hold a ladder of different values.
  constexpr double kLeastRelativeRange = 1e-4;
  if (!(target.high - target.low > kLeastRelativeRange * std::abs(target.high)))
    fail("{}: {} should read LOW,HIGH, as in 50,500", spelt("between"), quote(request.text("between")));
  if (target.power >= 1) fail("{}: a power is between 0 and 1, as 0.8 is", spelt("power"));
  return target;
}

SolveOptions parse_solve(const Request& request) {
  const auto replicates = request.whole("replicates", kLeastReplicates, kMostReplicates).value_or(kUsualReplicates);
  SolveOptions options{parse_target(request), parse_study(request), request.format(table_formats()),
                       request.optional_text("out"), request.has("force")};
  options.study.overrides.replicates = replicates;
  options.study.overrides.searched = options.target.parameter;
  return options;
}

void warn_of_unsolved(const std::vector<Solution>& solutions, const Host& host) {
  const auto unsolved = std::count_if(solutions.begin(), solutions.end(),
                                      [](const Solution& solution) { return std::isnan(solution.value); });
  if (unsolved == 0) return;
  host.warn(
      fmt::format("In {} of {} the power is not reached within the range, or is exceeded throughout it. Widen {}.",
                  unsolved, counted(solutions.size(), "row"), spelt("between")));
}

Reply perform_solve(const SolveOptions& options, const Host& host) {
  const PowerTarget& target = options.target;
  const Ladder ladder = make_ladder(target, [&](const std::vector<double>& values) {
    StudyOptions with_values = options.study;
    with_values.overrides.values = values;
    return open_study(with_values, host);
  });
  require_scripts_allowed(options.study, ladder.study);
  const Design& design = ladder.study.design;
  const std::string out = options.out.value_or(default_output(options.study, "-" + target.parameter + ".h5"));

  const auto solutions =
      solve(ladder, target, out,
            {.force = options.force, .progress = host.meter(design.name), .should_stop = host.defer_stop()});
  if (!options.out) host.tell("The replicates are in " + out);
  warn_of_unsolved(solutions, host);

  TextTable table = solution_table(design, target, solutions);
  for (const std::string& hypothesis : describe_hypotheses(design)) table.notes.push_back(hypothesis);
  const DataTable rows = solution_rows(design, target, solutions);
  return table_reply(format_table(rows, table, options.format), rows, provenance_of(design));
}

}  // namespace

Operation solve_operation() {
  Operation operation{.name = "solve",
                      .summary = "Find the sample size or effect that reaches a given power",
                      .description =
                          "The command searches over one parameter of a study. It prints the value at which each test "
                          "reaches the power, with a 95% interval.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_solve, perform_solve)};
  operation.examples = {
      {"Find how many trees give a power of 80%",
       "marklab solve configs/examples/slope.yaml --for trees --between 20,300 --replicates 500"},
      {"Find the effect that each number of trees detects half of the time",
       "marklab solve configs/examples/slope.yaml --for effect --between 0,2 --power 0.5 --replicates 500"}};
  operation.add(study_arguments());
  operation.add({{.name = "for",
                  .value = "PARAMETER",
                  .help = "The parameter of the study whose value is sought.",
                  .use = Argument::Use::kRequired},
                 {.name = "between",
                  .value = "LOW,HIGH",
                  .help = "The range in which to search.",
                  .use = Argument::Use::kRequired},
                 {"power", "NUMBER", "The power to reach, between 0 and 1.", "0.8"},
                 {"out", "FILE.h5", "The results file, from which a search that was stopped goes on.",
                  "made from the names of the study file and the parameter"},
                 {"replicates", "N", "The number of patterns to spend on each search.", "2000"},
                 format_argument(table_formats()),
                 threads_argument(),
                 force_argument()});
  return operation;
}

}  // namespace marklab
