// The command envelope: runs a global envelope test on curves that were computed elsewhere.

#include "io/patterns/curve_table.hpp"
#include "operations/datasets.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/findings.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

const std::vector kEnvelopeFormats{Format::kTable, Format::kCsv, Format::kJson};

struct EnvelopeOptions {
  TableSource curves;
  AnalysisOptions analysis;
  Format format;
};

EnvelopeOptions parse_envelope(const Request& request) {
  return {parse_table_source(request, "curves"), request.analysis_options(), request.format(kEnvelopeFormats)};
}

Reply perform_envelope(const EnvelopeOptions& options, const Host& host) {
  const Table table = read_table(options.curves);
  const CurveTable given = read_curves(table);
  host.warn_all(describe(given.doubts));
  const AnalysisOptions& asked = options.analysis;
  const EnvelopePlan plan{asked.envelope, asked.alternative, asked.alpha, asked.r_min};
  const Envelope envelope = at_place(table.name(), [&] {
    return global_envelope(given.curves, plan, {given.defined, given.r});
  });

  Reply reply;
  reply.rows = [envelope, r = given.r] { return envelope_rows(envelope, r); };
  reply.provenance.settings = resolved_settings(plan);
  switch (options.format) {
    case Format::kCsv: reply.text = to_csv(reply.rows()); break;
    case Format::kJson: reply.text = envelope_json(envelope, given.r, plan); break;
    default: reply.text = envelope_text(envelope, given, plan);
  }
  return reply;
}

}  // namespace

Operation envelope_operation() {
  return Operation{"envelope",
                   "Run a global envelope test on curves from elsewhere",
                   {{"curves", "FILE", "A table of r, the observed curve, and one column for each simulated curve",
                     Argument::Use::kRequired, Argument::Place::kPositional},
                    format_argument(kEnvelopeFormats)},
                   parsed_by(parse_envelope, perform_envelope)}
      .with_options({OptionSpec::Topic::kEnvelope});
}

}  // namespace marklab
