// Uses every public name of the release.
#include <fstream>
#include <iostream>
#include <marklab/marklab.hpp>
#include <sstream>

namespace {

void show(const std::string& name, const std::vector<double>& values) {
  std::cout << name;
  for (const double value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

void show(const marklab::TestResult& result) {
  std::cout << result.points << ' ' << result.warnings.empty() << ' ' << result.text.empty() << '\n';
  show("bandwidths", {result.intensity_bandwidth, result.smoothing_bandwidth});
  show("r", result.r);
  for (const marklab::CurveTest& test : result.tests) {
    show(test.mark + ' ' + test.statistic + ' ' + test.weighting,
         {test.p_value, test.p_adjusted, test.p_fdr, static_cast<double>(test.rejected)});
    for (const marklab::Stretch& run : test.departures) show(run.above ? "above" : "below", {run.from, run.to});
    for (const auto* curve : {&test.observed, &test.central, &test.lower, &test.upper}) show("curve", *curve);
    if (!test.permuted.empty()) show("permuted", test.permuted.back());
  }
}

void show(const marklab::StudyTable& table, const std::vector<std::string>& names) {
  std::cout << "warnings " << table.warnings.size() << '\n';
  for (const std::string& name : names) {
    for (const marklab::DataColumn& column : table.columns) {
      if (column.name == name) show(column.is_text ? column.texts.back() : name, column.numbers);
    }
  }
}

marklab::MarkedPoints stems() {
  marklab::MarkedPoints pattern{
      {}, {}, {marklab::MarkColumn{"dbh", {}, {}}, {"side", {}, {"even", "odd"}}}, "0,10,0,8"};
  std::ifstream file("stems.csv");
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    char comma = 0;
    std::istringstream(line) >> pattern.x.emplace_back() >> comma >> pattern.y.emplace_back() >> comma >>
        pattern.marks[0].values.emplace_back();
    pattern.marks[1].values.push_back(static_cast<double>(pattern.x.size() % 2));
  }
  return pattern;
}

}  // namespace

int main() try {
  std::cout.precision(9);
  std::cout << "version " << marklab::version().empty() << '\n';
  marklab::MarkedPoints pattern = stems();
  marklab::Options options{{"permutations", "39"}, {"r_count", "5"}, {"seed", "3"}, {"keep_permuted", "true"}};
  show(marklab::mark_test(pattern, options));

  pattern.window.clear();
  pattern.rings = {{{0, 0}, {20, 0}, {18, 16}, {0, 16}}};
  pattern.groups = pattern.marks[1].values;
  pattern.intensity = pattern.marks[0].values;
  pattern.marks.pop_back();
  options.insert({{"outside", "drop"}, {"window_scale", "0.5"}, {"threads", "1"}});
  const marklab::StopCheck never = [] { return false; };
  show(marklab::mark_test(pattern, options, never));

  show(marklab::run_study("study.yaml", "new.h5", {{"replicates", "3"}, {"seed", "8"}, {"force", "true"}}),
       {"scenario", "rate", "failed"});
  show(marklab::read_study("interrupted.h5"), {"replicates", "rejected"});
  show(marklab::read_study("finished.h5", "tests"), {"weighting", "p_value"});
  try {
    marklab::run_study("study.yaml", "long.h5", {{"replicates", "1000000"}}, [] { return true; });
  } catch (const marklab::Stopped&) {
    std::cout << "stopped\n";
  }
  marklab::mark_test({});
} catch (const std::invalid_argument&) {
  std::cout << "refused\n";
}
