// The command replay: computes one replicate of a study again, and shows its tests in full.

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "operations/printout.hpp"
#include "operations/study_input.hpp"
#include "present/words/hypothesis.hpp"
#include "studies/earlier_results.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

const std::vector kReplayFormats{Format::kTable, Format::kCsv, Format::kJson};

struct ReplayOptions {
  std::string results;
  ReplicateChoice choice;
  std::string variant;
  Format format;
  bool allow_scripts = false;
};

ReplayOptions parse_replay(const Request& request) {
  return {request.text("results"), parse_replicate(request), request.text("variant"), request.format(kReplayFormats),
          request.has("allow_scripts")};
}

/// Variants that are shown in different ways cannot share one table.
enum class Shown { kTests, kCurves, kPValues };

Shown shown_of(const Variant& variant) {
  if (!has_envelopes(variant)) return Shown::kPValues;
  return variant.plan.is_tested() ? Shown::kTests : Shown::kCurves;
}

/// Returns the variant that is named, or else all that are shown like the first.
std::vector<std::size_t> chosen_variants(const std::vector<Variant>& variants, const std::string& wanted,
                                         const Host& host) {
  std::vector<std::size_t> chosen;
  std::vector<std::string> others;
  for (std::size_t k = 0; k < variants.size(); ++k) {
    const bool is_chosen = wanted.empty() ? shown_of(variants[k]) == shown_of(variants[0]) : variants[k].name == wanted;
    is_chosen ? chosen.push_back(k) : others.push_back(variants[k].name);
  }
  if (chosen.empty()) fail("the study has no variant {}. {}", quote(wanted), suggest(wanted, others));
  if (wanted.empty() && !others.empty())
    host.tell(fmt::format("{} shows another kind of variant.", spelt("variant", others[0])));
  return chosen;
}

std::span<const Rate> rates_of(const Design& design, std::size_t cell) {
  return std::span(design.rates).subspan(design.cells[cell].first_rate, design.cells[cell].rate_count);
}

/// Returns the chosen replicate as the file holds it. It has no tests if it has not been run.
Record stored_record(const ResultsFile& file, const ReplicateChoice& choice) {
  const Design& design = file.design();
  Record stored{static_cast<std::uint32_t>(find_cell(design, choice.scenario, choice.parameters)), choice.replicate};
  at_place(spelt("replicate"), [&] { parse_whole(std::to_string(choice.replicate), 1, design.replicates); });
  file.read([&](const Record& record) {
    if (record.cell == stored.cell && record.replicate == stored.replicate) stored = record;
  });
  return stored;
}

std::string hypothesis_of(const CellSetup& setup, const Plan& plan) {
  std::vector<std::string> groups;
  groups.reserve(setup.groups.size());
  for (const auto& group : setup.groups) groups.push_back(group.first.name);
  return fmt::format("The tests ask {}.",
                     describe_hypothesis(groups, plan.comparison.reference, plan.test.envelope.alternative));
}

/// Shows only the p-values of a script, a local test or a comparison.
void add_p_values(const Study& study, Record record, const Variant& variant, Format format, const Host& host,
                  Printout& printout) {
  const auto rates = rates_of(study.design, record.cell);
  record.tests.assign(rates.size(), {});
  for (std::size_t k = 0; k < rates.size(); ++k) record.tests[k].is_done = rates[k].variant != variant.name;
  record = complete_replicate(study, std::move(record), host.meter(""));
  DataTable rows;
  for (std::size_t k = 0; k < rates.size(); ++k) {
    if (rates[k].variant != variant.name) continue;
    rows.add_row({{"variant", variant.name},
                  {"measure", rates[k].measure},
                  {"statistic", rates[k].statistic},
                  {"p_value", record.tests[k].p_value},
                  {"failure", record.tests[k].failure},
                  {"weighting", rates[k].weighting}});
  }
  TextTable table = as_text(rows);
  if (variant.plan.purpose == Purpose::kComparison)
    table.notes.push_back(hypothesis_of(study.cells[record.cell], variant.plan));
  printout.add(variant.name, rows, format_table(rows, table, format));
}

void warn_of_changes(const Result& result, const Variant& variant, const Record& stored, const ResultsFile& file,
                     const Host& host) {
  if (stored.tests.empty() || !result.plan.is_tested()) return;
  const auto rates = rates_of(file.design(), stored.cell);
  std::size_t rate =
      std::find_if(rates.begin(), rates.end(), [&](const Rate& each) { return each.variant == variant.name; }) -
      rates.begin();
  const std::size_t stored_tests = result.plan.is_combined() ? result.plan.weightings.size() : result.tests.size();
  for (const MarkTest& test : std::span(result.tests).first(stored_tests)) {
    const TestRecord& before = stored.tests.at(rate++);
    if (before.is_done && test.failure.empty() && before.p_value != test.envelope.p_value)
      host.warn(fmt::format("A p-value differs from the stored one. The file is from marklab {}.", file.written_by()));
  }
}

Reply perform_replay(const ReplayOptions& options, const Host& host) {
  const ResultsFile file(options.results);
  const Record stored = stored_record(file, options.choice);
  if (stored.tests.empty()) host.warn("The file does not hold this replicate yet.");
  const Study study = as_computed(file);
  host.warn_all(study.warnings);
  host.warn_all(past_fault_warnings(file));
  if (options.allow_scripts) study.scripts->allow();

  const auto& variants = study.cells[stored.cell].variants;
  const auto chosen = chosen_variants(variants, options.variant, host);
  Printout printout({.format = options.format, .has_subsets = chosen.size() > 1}, host);
  for (const std::size_t index : chosen) {
    if (!has_envelopes(variants[index])) {
      add_p_values(study, stored, variants[index], options.format, host, printout);
      continue;
    }
    PatternResult result = at_place("this replicate has no test",
                                    [&] { return replay_replicate(study, stored.cell, stored.replicate, index); });
    warn_of_changes(result, variants[index], stored, file, host);
    printout.add(std::move(result));
  }
  Reply reply = printout.reply();
  if (reply.results->empty()) reply.provenance = provenance_of(study.design);
  return reply;
}

}  // namespace

Operation replay_operation() {
  Operation operation{
      .name = "replay",
      .summary = "Show the tests of one of a study's replicates in full",
      .description = "The command draws that replicate again, and prints its tests as the command test would.",
      .is_for_studies = true,
      .run = parsed_by(parse_replay, perform_replay)};
  operation.examples = {{"Show the first replicate",
                         "marklab replay slope.h5 --scenario slope --parameter trees=100 --parameter effect=1"},
                        {"Save the curves and envelopes of the seventh",
                         "marklab replay slope.h5 --scenario slope --parameter trees=100 --parameter "
                         "effect=1\n--replicate 7 --format csv > envelopes.csv"}};
  operation.add({results_argument()});
  operation.add(replicate_arguments());
  operation.add({{"variant", "NAME", "Show only this variant."},
                 scripts_argument(),
                 format_argument(kReplayFormats),
                 threads_argument()});
  return operation;
}

}  // namespace marklab
