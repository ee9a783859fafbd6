// A program that was compiled against an earlier marklab.hpp calls these functions, and expects results with the fields
// that they had then. A return type is not part of a function's symbol, so those results can have other names here.

#include <marklab/marklab.hpp>

#pragma GCC visibility push(default)

namespace marklab {
inline namespace v1 {

struct EarlierTestResult {
  std::size_t points;
  double intensity_bandwidth;
  double smoothing_bandwidth;
  std::vector<double> r;
  std::vector<CurveTest> tests;
  std::vector<std::string> warnings;
  std::string text;
};

struct EarlierTable {
  std::vector<DataColumn> columns;
  std::vector<std::string> warnings;
};

struct EarlierAnswer {
  std::string text;
  EarlierTable table;
  std::vector<std::pair<std::string, EarlierTestResult>> patterns;
};

namespace {

EarlierTestResult earlier(TestResult result) {
  return {result.points,           result.intensity_bandwidth, result.smoothing_bandwidth, std::move(result.r),
          std::move(result.tests), std::move(result.warnings), std::move(result.text)};
}

EarlierTable earlier(StudyTable table) { return {std::move(table.columns), std::move(table.warnings)}; }

}  // namespace

EarlierTestResult mark_test(const MarkedPoints& pattern, const Options& options, const StopCheck& stop) {
  return earlier(v2::mark_test(pattern, options, stop));
}

EarlierTable run_study(const std::string& study_file, const std::string& results_file, const Options& options,
                       const StopCheck& stop) {
  return earlier(v2::run_study(study_file, results_file, options, stop));
}

EarlierTable read_study(const std::string& results_file, const std::string& table) {
  return earlier(v2::read_study(results_file, table));
}

EarlierAnswer command(const std::string& name, const Arguments& arguments, const PointData& data,
                      const StopCheck& stop) {
  Answer answer = v2::command(name, arguments, data, stop);
  EarlierAnswer found{std::move(answer.text), earlier(std::move(answer.table))};
  for (auto& [subset, result] : answer.patterns) found.patterns.emplace_back(subset, earlier(std::move(result)));
  return found;
}

}  // namespace v1
}  // namespace marklab

#pragma GCC visibility pop
