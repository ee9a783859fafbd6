#include "core/base/error.hpp"
#include "operations/printout.hpp"
#include "operations/study_input.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kReplayFormats{"table", "csv", "json"};

Reply perform_replay(const Request& request) {
  const ResultsFile file(request.text("results"));
  const Design& design = file.design();
  const std::size_t cell = cell_of(request, design);
  const auto replicate = static_cast<std::uint32_t>(request.whole("replicate", 1, design.replicates).value_or(1));
  std::vector<TestRecord> stored;
  file.read(design, [&](const Record& record) {
    if (record.cell == cell && record.replicate == replicate) stored = record.tests;
  });
  if (stored.empty()) request.warn({"The file does not hold this replicate yet."});

  const Study study = restore_study(file.source(), design);
  request.warn(study.warnings);
  std::vector<std::string> names;
  for (const Variant& variant : study.cells[cell].variants) names.push_back(variant.name);
  const std::string wanted = request.text("variant");
  if (!wanted.empty() && std::count(names.begin(), names.end(), wanted) == 0)
    fail("the study has no variant {}. {}", quote(wanted), suggest(wanted, names));
  Printout printout(request, request.choice("format", kReplayFormats), wanted.empty() && names.size() > 1);
  for (std::size_t variant = 0; variant < names.size(); ++variant) {
    if (!wanted.empty() && names[variant] != wanted) continue;
    PatternResult result =
        at_place("this replicate has no test", [&] { return replay_replicate(study, cell, replicate, variant); });
    std::size_t first = 0;
    while (design.rates.at(design.cells[cell].first_rate + first).variant != names[variant]) ++first;
    for (const MarkTest& test : result.analysis.tests) {
      if (stored.empty() || stored.at(first++).p_value == test.envelope.p_value || !test.failure.empty()) continue;
      request.warn(
          {fmt::format("A p-value differs from the stored one. The file is from marklab {}.", file.written_by())});
    }
    printout.add_tests(std::move(result));
  }
  return printout.reply();
}

}  // namespace

Operation replay_operation() {
  return Operation{"replay", "Show one replicate's tests in full", {results_argument()}, perform_replay}
      .with(replicate_arguments())
      .with({{"variant", "NAME", "Only this variant"}, format_argument(kReplayFormats), threads_argument()});
}

}  // namespace marklab
