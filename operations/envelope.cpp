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
  using Topic = OptionSpec::Topic;
  Operation operation{
      .name = "envelope",
      .summary = "Run a global envelope test on curves that you made elsewhere",
      .description =
          "The test asks whether an observed curve is extreme among simulated curves, at all distances together.",
      .run = parsed_by(parse_envelope, perform_envelope)};
  operation.examples = {{"Test an observed curve against simulated ones", "marklab envelope configs/curves.csv"},
                        {"Count only departures upwards, and save the envelope",
                         "marklab envelope configs/curves.csv --alternative greater --format csv > envelope.csv"}};
  operation.common_options = {"alpha", "alternative", "envelope", "r_min"};
  operation.add({{.name = "curves",
                  .value = "FILE",
                  .help = "A table with a column of distances, a column for the observed curve, and a column for each "
                          "simulated curve.",
                  .use = Argument::Use::kRequired,
                  .place = Argument::Place::kPositional},
                 format_argument(kEnvelopeFormats)});
  operation.add_options({Topic::kEnvelope});
  return operation;
}

}  // namespace marklab
