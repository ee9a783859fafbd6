// The library's functions for studies. They call the commands run and summary, and only the table of single tests is
// made here.

#include "api/convert.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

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
  file.read([&](const Record& record) {
    tally.add(record);
    const Cell& cell = design.cells[record.cell];
    std::size_t index = cell.first_rate;
    for (const TestRecord& test : record.tests) {
      const Rate& rate = design.rates[index++];
      if (!test.is_done) continue;
      auto column = table.columns.begin();
      (column++)->texts.push_back(cell.scenario);
      for (const double value : cell.values) (column++)->numbers.push_back(value);
      for (const auto& text : {rate.variant, rate.measure, rate.statistic, rate.weighting, test.failure}) {
        (column++)->texts.push_back(text);
      }
      for (const double value :
           {static_cast<double>(record.replicate), static_cast<double>(record.points), test.p_value,
            test.failure.empty() && rate.is_test() ? static_cast<double>(test.rejected) : kNaN,
            test.intensity_bandwidth, test.smoothing_bandwidth}) {
        (column++)->numbers.push_back(value);
      }
    }
  });
  if (!tally.complete()) table.warnings.push_back(describe_partial(tally));
  table.provenance = public_provenance(provenance_of(design, file.version()));
  return table;
}

}  // namespace

StudyTable v2::run_study(const std::string& study_file, const std::string& results_file, const Options& options,
                         const StopCheck& stop) {
  Arguments arguments{{"study", study_file}, {"out", results_file}};
  arguments.insert(arguments.end(), options.begin(), options.end());
  return command("run", arguments, {}, stop).table;
}

StudyTable v2::read_study(const std::string& results_file, const std::string& table) {
  if (at_place("table", [&] { return parse_choice(table, {"summary", "tests"}); }) == 0)
    return command("summary", {{"results", results_file}}).table;
  return tests_of(ResultsFile(results_file));
}

}  // namespace marklab
