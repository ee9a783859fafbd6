#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "io/read/curve_table.hpp"
#include "io/wording/findings.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"
#include "operations/operation.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json"};

void run(const Invocation& invocation) {
  const EnvelopeSettings settings = invocation.settings().envelope;
  const std::string format = invocation.choice("--format", kFormats);
  const Table table(read_file(invocation.text("curves")));
  const CurveTable given = read_curves(table);
  warn(given.notes);
  const std::vector<double>& r = given.r;
  const Envelope envelope = at_place(table.name(), [&] {
    return global_envelope(given.curves, settings, {given.defined, r.size()});
  });
  if (format != "table")
    return print(format == "json" ? envelope_json(envelope, r) : to_csv(envelope_rows(envelope, r)));
  print(wrap(fmt::format("Column {} against {} simulated curves: p = {}, {} at the level {}. Curve and envelope: {}.",
                         quote(given.observed_name), given.curves.curves() - 1, format_p(envelope.p_value),
                         envelope.rejected ? "rejected" : "not rejected", settings.alpha,
                         describe_departures(envelope, r))));
}

}  // namespace

Command envelope_command() {
  return Command{"envelope",
                 "Run a global envelope test on curves from elsewhere",
                 {{"curves", "FILE", "A table of r, the observed curve, and one column for each simulated curve",
                   Argument::Use::kRequired},
                  format_argument(kFormats)},
                 run}
      .with_options({Option::Topic::kEnvelope});
}

}  // namespace marklab
