#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/choices.hpp"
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

enum class Shown { kTests, kCurves, kPValues };

Shown shown_of(const CellSetup& plan, const Variant& variant) {
  return !has_envelopes(plan, variant) ? Shown::kPValues : (variant.plan.is_tested() ? Shown::kTests : Shown::kCurves);
}

/// The named one; or else those that are shown like the first.
std::vector<std::size_t> chosen_variants(const Request& request, const CellSetup& plan) {
  const auto& variants = plan.variants;
  const std::string wanted = request.text("variant");
  std::vector<std::size_t> chosen;
  std::vector<std::string> others;
  for (std::size_t k = 0; k < variants.size(); ++k) {
    (wanted.empty() ? shown_of(plan, variants[k]) == shown_of(plan, variants[0]) : variants[k].name == wanted)
        ? chosen.push_back(k)
        : others.push_back(variants[k].name);
  }
  if (chosen.empty()) fail("the study has no variant {}. {}", quote(wanted), suggest(wanted, others));
  if (wanted.empty() && !others.empty())
    request.host.tell(fmt::format("{} shows another kind of variant.", spelt("variant", others[0])));
  return chosen;
}

std::string hypothesis_of(const CellSetup& plan, const Variant& variant) {
  std::vector<std::string> groups;
  groups.reserve(plan.groups.size());
  for (const auto& group : plan.groups) groups.push_back(group.first.name);
  return fmt::format("The tests ask {}.", describe_hypothesis(groups, variant.plan.comparison.reference,
                                                              variant.plan.test.envelope.alternative));
}

void add_p_values(const Study& study, Record record, std::size_t first, const Variant& variant, Printout& printout,
                  Format format, const Progress& waiting) {
  const Cell& cell = study.design.cells[record.cell];
  const auto rates = std::span(study.design.rates).subspan(cell.first_rate, cell.rate_count);
  record.tests.resize(rates.size());
  for (std::size_t k = 0; k < rates.size(); ++k) record.tests[k].is_done = rates[k].variant != variant.name;
  record = complete_replicate(study, std::move(record), waiting);
  DataTable rows;
  for (std::size_t k = first; k < rates.size() && rates[k].variant == variant.name; ++k) {
    rows.add_row({{"variant", variant.name},
                  {"measure", rates[k].measure},
                  {"statistic", rates[k].statistic},
                  {"p_value", record.tests[k].p_value},
                  {"failure", record.tests[k].failure},
                  {"weighting", rates[k].weighting}});
  }
  TextTable table = as_text(rows);
  const CellSetup& plan = study.cells[record.cell];
  if (!plan.groups.empty() && !variant.script) table.notes.push_back(hypothesis_of(plan, variant));
  printout.add(variant.name, rows, format_table(rows, table, format));
}

Reply perform_replay(const Request& request) {
  const ResultsFile file(request.text("results"));
  const Design& design = file.design();
  const auto cell = static_cast<std::uint32_t>(cell_of(request, design));
  const auto replicate = static_cast<std::uint32_t>(request.whole("replicate", 1, design.replicates).value_or(1));
  std::vector<TestRecord> stored;
  file.read([&](const Record& record) {
    if (record.cell == cell && record.replicate == replicate) stored = record.tests;
  });
  if (stored.empty()) request.host.warn_all({"The file does not hold this replicate yet."});

  const Study study = as_computed(file);
  request.host.warn_all(study.warnings);
  request.host.warn_all(past_fault_warnings(file));
  if (request.has("allow_scripts")) study.scripts->allow();
  const auto& variants = study.cells[cell].variants;
  const auto chosen = chosen_variants(request, study.cells[cell]);
  const Format format = request.format(kReplayFormats);
  Printout printout({format, chosen.size() > 1}, request.host);
  for (const std::size_t index : chosen) {
    const Variant& variant = variants[index];
    std::size_t rate = 0;
    while (design.rates.at(design.cells[cell].first_rate + rate).variant != variant.name) ++rate;
    if (shown_of(study.cells[cell], variant) == Shown::kPValues) {
      add_p_values(study, {cell, replicate}, rate, variant, printout, format, request.host.meter(""));
      continue;
    }
    PatternResult result =
        at_place("this replicate has no test", [&] { return replay_replicate(study, cell, replicate, index); });
    if (shown_of(study.cells[cell], variant) == Shown::kCurves) {
      printout.add(result);
      continue;
    }
    for (const MarkTest& test : result.tests) {
      const TestRecord* before = stored.empty() ? nullptr : &stored.at(rate++);
      if (before == nullptr || !before->is_done || before->p_value == test.envelope.p_value || !test.failure.empty())
        continue;
      request.host.warn_all(
          {fmt::format("A p-value differs from the stored one. The file is from marklab {}.", file.written_by())});
    }
    printout.add(std::move(result));
  }
  return printout.reply();
}

}  // namespace

Operation replay_operation() {
  return Operation{"replay", "Show one replicate's tests in full", {results_argument()}, perform_replay}
      .with(replicate_arguments())
      .with({{"variant", "NAME", "Only this variant"},
             scripts_argument(),
             format_argument(kReplayFormats),
             threads_argument()});
}

}  // namespace marklab
