#include "core/base/error.hpp"
#include "io/patterns/curve_table.hpp"
#include "operations/pattern_input.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/findings.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kEnvelopeFormats{"table", "csv", "json"};

Reply perform_envelope(const Request& request) {
  const AnalysisOptions options = request.settings();
  const EnvelopePlan settings{options.envelope, options.alternative, options.alpha, options.r_min};
  const std::string format = request.choice("format", kEnvelopeFormats);
  const Table table = table_of(request, "curves");
  const CurveTable given = read_curves(table);
  request.warn(describe(given.doubts));
  const std::vector<double>& r = given.r;
  const Envelope envelope = at_place(table.name(), [&] {
    return global_envelope(given.curves, settings, {given.defined, r});
  });
  Printout printout(request, format, false);
  printout.add(
      "", [envelope, r] { return envelope_rows(envelope, r); },
      [&] {
        if (format == "json") return envelope_json(envelope, r);
        return wrap(fmt::format(
            "Column {} against {} simulated curves: p = {}, {} at the level {}. Curve and envelope: {}.",
            quote(given.observed_name), given.curves.curves() - 1, format_p(envelope.p_value),
            envelope.rejected ? "rejected" : "not rejected", settings.alpha, describe_departures(envelope, r)));
      });
  return printout.reply();
}

}  // namespace

Operation envelope_operation() {
  return Operation{"envelope",
                   "Run a global envelope test on curves from elsewhere",
                   {{"curves", "FILE", "A table of r, the observed curve, and one column for each simulated curve",
                     Argument::Use::kRequired, Argument::Place::kPositional},
                    format_argument(kEnvelopeFormats)},
                   perform_envelope}
      .with_options({OptionSpec::Topic::kEnvelope});
}

}  // namespace marklab
