#include <mutex>

#include "api/call.hpp"
#include "core/base/text.hpp"
#include "io/options/options.hpp"
#include "studies/runner.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

std::mutex hdf5_in_use;

StudyTable summary_of(const Tally& tally) {
  const TextTable rows = summary_rows(tally);
  StudyTable table;
  for (std::size_t k = 0; k < rows.columns.size(); ++k) {
    DataColumn& column = table.columns.emplace_back(DataColumn{rows.columns[k].name, !rows.columns[k].numeric});
    for (const auto& row : rows.rows) {
      column.is_text ? column.texts.push_back(row[k]) : column.numbers.push_back(parse_number(row[k]).value_or(kNaN));
    }
  }
  if (!tally.complete()) table.warnings.push_back(describe_partial(tally));
  return table;
}

StudyTable tests_of(const ResultsFile& file) {
  const Design& design = file.design();
  StudyTable table{{{"scenario", true}}};
  for (const std::string& name : design.parameters) table.columns.push_back({name});
  for (const char* name : {"variant", "measure", "statistic", "weighting", "failure"})
    table.columns.push_back({name, true});
  for (const char* name :
       {"replicate", "points", "p_value", "rejected", "intensity_bandwidth", "smoothing_bandwidth"}) {
    table.columns.push_back({name});
  }
  Tally tally(design);
  file.read(design, [&](const Record& record) {
    if (!tally.add(record)) return;
    const Cell& cell = design.cells[record.cell];
    std::size_t index = cell.first_rate;
    for (const TestRecord& test : record.tests) {
      const Rate& rate = design.rates[index++];
      auto column = table.columns.begin();
      (column++)->texts.push_back(cell.scenario);
      for (const double value : cell.values) (column++)->numbers.push_back(value);
      for (const auto& text : {rate.variant, rate.measure, rate.statistic, rate.weighting, test.failure}) {
        (column++)->texts.push_back(text);
      }
      for (const double value : {static_cast<double>(record.replicate), static_cast<double>(record.points),
                                 test.p_value, test.failure.empty() ? static_cast<double>(test.rejected) : kNaN,
                                 test.intensity_bandwidth, test.smoothing_bandwidth}) {
        (column++)->numbers.push_back(value);
      }
    }
  });
  if (!tally.complete()) table.warnings.push_back(describe_partial(tally));
  return table;
}

}  // namespace

StudyTable v1::run_study(const std::string& study_file, const std::string& results_file, const Options& options,
                         const StopCheck& stop) {
  const CallOptions given(options, {"replicates", "seed", "threads", "force"});
  const Overrides overrides{given.whole("replicates", 1, kMostReplicates), given.whole("seed", 0, ~std::uint64_t{0})};
  StudyTable table;
  run_call(given, stop, [&](const StopCheck& stopping) {
    const Study study = load_study(study_file, overrides);
    const std::scoped_lock lock(hdf5_in_use);
    const Tally tally =
        marklab::run_study(study, results_file, {.force = given.flag("force"), .should_stop = stopping});
    require_a_test(tally);
    table = summary_of(tally);
    table.warnings.insert(table.warnings.end(), study.warnings.begin(), study.warnings.end());
  });
  return table;
}

StudyTable v1::read_study(const std::string& results_file, const std::string& table) {
  const bool summary = at_place("table", [&] { return parse_choice(table, {"summary", "tests"}); }) == 0;
  const std::scoped_lock lock(hdf5_in_use);
  const ResultsFile file(results_file);
  return summary ? summary_of(file.tally()) : tests_of(file);
}

}  // namespace marklab
