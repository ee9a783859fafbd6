#include "cli/command.hpp"
#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "io/read/table.hpp"
#include "io/write/findings.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json"};

void run(const Invocation& invocation) {
  const EnvelopeSettings settings = invocation.settings().envelope;
  const std::string format = invocation.choice("--format", kFormats);
  const Table table(read_file(invocation.text("curves")));
  warn(table.notes());
  const std::size_t first = table.columns()[0].empty() ? 1 : 0;  // R and pandas write row names there.
  if (table.columns().size() < first + 3)
    fail("{}: the columns should be r, the observed curve, and one for each simulated curve", table.name());
  std::vector<std::vector<double>> columns;
  for (std::size_t k = first; k < table.columns().size(); ++k) columns.push_back(table.numbers(k, table.all_rows()));
  const std::vector<double>& r = columns[0];

  std::vector<std::size_t> defined;
  for (std::size_t row = 0; row < r.size(); ++row) {
    if (std::isnan(r[row]) || (row > 0 && r[row] <= r[row - 1]))
      fail("{}: the distances must rise from row to row", table.place(row, first));
    if (std::none_of(columns.begin(), columns.end(), [&](const auto& column) { return std::isnan(column[row]); }))
      defined.push_back(row);
  }
  if (defined.empty()) fail("{}: at every distance some curve is missing", table.name());
  if (defined.size() < r.size())
    warn({fmt::format("{} of the distances are left out, since a curve is missing there.", r.size() - defined.size())});
  CurveSet<double> curves(defined.size(), columns.size() - 1);
  for (std::size_t row = 0; row < defined.size(); ++row) {
    for (std::size_t k = 0; k < curves.curves(); ++k) curves.row(row)[k] = columns[k + 1][defined[row]];
  }
  const Envelope envelope = at_place(table.name(), [&] {
    return global_envelope(curves, settings, {defined, r.size()});
  });
  if (format != "table")
    return print(format == "json" ? envelope_json(envelope, r) : to_csv(envelope_rows(envelope, r)));
  print(
      wrap(fmt::format("p = {} from {} simulated curves: {} at the level {}. Curve and envelope: {}.",
                       format_p(envelope.p_value), curves.curves() - 1, envelope.rejected ? "rejected" : "not rejected",
                       settings.alpha, describe_departures(envelope, r))));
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
