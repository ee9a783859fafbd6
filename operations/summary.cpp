#include "studies/summary.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "operations/study_input.hpp"
#include "studies/earlier_results.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

Reading reading_of(const Request& request, const Design& design) {
  Reading reading{.versus = request.text("versus")};
  if (request.has("alpha")) reading.alpha = request.analysis_options().alpha;
  std::vector<std::string> variants;
  for (const Rate& rate : design.rates) {
    if (std::count(variants.begin(), variants.end(), rate.variant) == 0) variants.push_back(rate.variant);
    if (reading.alpha && rate.permutations > 0)
      at_place(spelt("alpha"), [&] { require_enough_curves(rate.permutations + 1, *reading.alpha); });
  }
  if (request.has("versus") && std::count(variants.begin(), variants.end(), reading.versus) == 0) {
    fail("the study has no variant {}. {}", quote(reading.versus), suggest(reading.versus, variants));
  }
  return reading;
}

Reply perform_summary(const Request& request) {
  const Format format = request.format(table_formats());
  const std::string path = request.text("results");
  if (request.has("curves") && (request.has("alpha") || request.has("versus")))
    fail("{} and {} are for rates, and not for curves", spelt("alpha"), spelt("versus"));
  const ResultsFile file(path);
  request.host.warn_all(past_fault_warnings(file));
  Reply reply = request.has("curves") ? curves_reply(path, format)
                                      : summary_reply(file.tally(reading_of(request, file.design())), format);
  if (!reply.caveat.empty() && (format == Format::kCsv || (format == Format::kJson && request.has("curves"))))
    request.host.warn_all({reply.caveat});
  return reply;
}

}  // namespace

Operation summary_operation() {
  return {"summary",
          "Print a study's power and type I error, or its mean curves",
          {results_argument(),
           format_argument(table_formats()),
           {"alpha", "A", "Another level, from the stored p-values"},
           {"versus", "VARIANT", "The variant that the others are set against [the first]"},
           {"curves", "", "The stored curves' mean and spread, and with a truth their bias and RMSE"}},
          perform_summary};
}

}  // namespace marklab
