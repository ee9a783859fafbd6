#include "studies/solve/solve.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/hypotheses.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

constexpr std::uint32_t kUsualBudget = 2000;

Question question_of(const Request& request) {
  const auto ends = split(request.text("between"), ',');
  const auto end = [&](std::size_t k) { return ends.size() == 2 ? parse_number(trim(ends[k])).value_or(kNaN) : kNaN; };
  Question question{request.text("for"), end(0), end(1),
                    request.read("power", parse_positive).value_or(Question().power)};
  if (!(question.high - question.low > 1e-4 * std::abs(question.high)))
    fail("{}: {} should read LOW,HIGH, as in 50,500", spelt("between"), quote(request.text("between")));
  if (question.power >= 1) fail("{}: a power is between 0 and 1, as 0.8 is", spelt("power"));
  return question;
}

Reply perform_solve(const Request& request) {
  const Question question = question_of(request);
  const Format format = request.format(table_formats());
  static_cast<void>(request.whole("replicates", 100, kMostReplicates));
  const Ladder ladder = make_ladder(question, [&](const std::vector<double>& values) {
    return study_of(request, {kUsualBudget, {}, question.parameter, values});
  });
  require_leave(request, ladder.study);
  const Design& design = ladder.study.design;
  const std::string out = output_of(request, "-" + question.parameter + ".h5");
  const auto solutions = solve(ladder, question, out,
                               {.force = request.has("force"),
                                .progress = request.host.meter(design.name),
                                .should_stop = request.host.defer_stop()});
  if (!request.has("out")) request.host.tell("The replicates are in " + out);

  const auto beyond = std::count_if(solutions.begin(), solutions.end(),
                                    [](const Solution& solution) { return std::isnan(solution.value); });
  if (beyond > 0) {
    request.host.warn_all(
        {fmt::format("In {} of {} the power is not reached within the range, or is exceeded throughout it. Widen {}.",
                     beyond, counted(solutions.size(), "row"), spelt("between"))});
  }
  TextTable table = solution_table(design, question, solutions);
  for (const std::string& hypothesis : describe_hypotheses(design)) table.notes.push_back(hypothesis);
  const DataTable rows = solution_rows(design, question, solutions);
  return {format_table(rows, table, format), [rows] { return rows; }};
}

}  // namespace

Operation solve_operation() {
  return Operation{"solve", "Find the size or effect that reaches a given power", study_arguments(), perform_solve}
      .with({{"for", "PARAMETER", "The parameter to find", Argument::Use::kRequired},
             {"between", "LOW,HIGH", "Its range", Argument::Use::kRequired},
             {"power", "P", "The power to reach [0.8]"},
             {"out", "FILE.h5",
              "The results file, from which a search resumes [the study file's name and the parameter's]"},
             {"replicates", "N", "The replicates to spend on each power [2000]"},
             format_argument(table_formats()),
             threads_argument(),
             force_argument()});
}

}  // namespace marklab
