// The command summary: prints a study's power and type I error, or its mean curves.

#include "studies/summary.hpp"
#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "operations/study_input.hpp"
#include "studies/earlier_results.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

struct SummaryOptions {
  std::string results;
  Format format;
  bool curves = false;
  std::optional<double> alpha;
  std::optional<std::string> versus;
};

SummaryOptions parse_summary(const Request& request) {
  SummaryOptions options{request.text("results"), request.format(table_formats()), request.has("curves")};
  if (options.curves && (request.has("alpha") || request.has("versus")))
    fail("{} and {} are for rates, and not for curves", spelt("alpha"), spelt("versus"));
  if (request.has("alpha")) options.alpha = request.analysis_options().alpha;
  options.versus = request.optional_text("versus");
  return options;
}

/// Refuses a level that the study's permutations cannot reach, and a variant that the study lacks.
SummaryChoices choices_of(const SummaryOptions& options, const Design& design) {
  std::vector<std::string> variants;
  for (const Rate& rate : design.rates) {
    place_in(variants, rate.variant);
    if (options.alpha && rate.permutations > 0)
      at_place(spelt("alpha"), [&] { require_enough_curves(rate.permutations + 1, *options.alpha); });
  }
  if (options.versus && std::count(variants.begin(), variants.end(), *options.versus) == 0)
    fail("the study has no variant {}. {}", quote(*options.versus), suggest(*options.versus, variants));
  return {.alpha = options.alpha, .versus = options.versus.value_or("")};
}

Reply perform_summary(const SummaryOptions& options, const Host& host) {
  const ResultsFile file(options.results);
  host.warn_all(past_fault_warnings(file));
  Reply reply = options.curves
                    ? curves_reply(options.results, options.format)
                    : summary_reply(file.tally(choices_of(options, file.design())), options.format, file.version());
  const bool is_bare_table = options.format == Format::kCsv || (options.format == Format::kJson && options.curves);
  if (is_bare_table && !reply.caveat.empty()) host.warn(reply.caveat);
  return reply;
}

}  // namespace

Operation summary_operation() {
  Operation operation{.name = "summary",
                      .summary = "Print a study's power and type I error, or its mean curves",
                      .description = "The command reads a results file, even while its study is still running.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_summary, perform_summary)};
  operation.examples = {
      {"Print the rates as a LaTeX table", "marklab summary slope.h5 --format latex"},
      {"Save the rates at the level 1%", "marklab summary slope.h5 --alpha 0.01 --format csv > rates.csv"}};
  operation.common_options = {"format"};
  operation.add(
      {results_argument(),
       format_argument(table_formats()),
       {"alpha", "NUMBER", "Count the rejections at this level, from the stored p-values.", "the study's own level"},
       {"versus", "VARIANT", "The variant with which the other variants are compared.", "the first"},
       {"curves", "",
        "Print the mean and the spread of the stored curves, in place of the rates. If the study gives the true curve, "
        "also print their bias and root mean squared error."}});
  return operation;
}

}  // namespace marklab
