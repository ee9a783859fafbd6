// Uses every public name that the release added.
#include <cmath>
#include <iostream>
#include <marklab/marklab.hpp>

namespace {

void show(const std::string& name, const std::vector<double>& values) {
  std::cout << name;
  for (const double value : values) std::cout << ' ' << value;
  std::cout << '\n';
}

void show(const marklab::Answer& answer, const std::string& column_name = "") {
  std::cout << "text " << answer.text.empty() << '\n';
  for (const auto& [group, result] : answer.patterns) {
    show("group" + group, {static_cast<double>(result.points), result.tests[0].p_value});
    show("observed", result.tests[0].observed);
  }
  for (const marklab::DataColumn& column : answer.table.columns) {
    if (column.name == column_name) show(column.name, column.numbers);
  }
}

/// Forty points that fill the unit cube evenly, with a mark that rises along x.
marklab::PointData cube() {
  marklab::PointData data;
  data.marks.push_back({"size", {}, {}});
  for (int point = 1; point <= 40; ++point) {
    data.x.push_back(std::fmod(point * 0.8191725, 1));
    data.y.push_back(std::fmod(point * 0.6710436, 1));
    data.z.push_back(std::fmod(point * 0.5497005, 1));
    data.marks[0].values.push_back(2 + data.x.back() + std::sin(point * point));
  }
  data.window = "0,1,0,1,0,1";
  return data;
}

marklab::Arguments quick(marklab::Arguments arguments) {
  arguments.insert(arguments.end(), {{"permutations", "39"}, {"r_count", "5"}, {"seed", "3"}});
  return arguments;
}

}  // namespace

int main() try {
  std::cout.precision(9);
  marklab::PointData data = cube();
  show(marklab::command("test", quick({{"r_max", "0.5"}}), data));

  data.z.clear();
  data.window = "0,1,0,1";
  show(marklab::command("local", quick({{"statistic", "variogram"}}), data), "p_value");
  marklab::PointData joined = data;
  joined.marks_from = marklab::SparseMatrix{40, {0, 5}, {0, 3, 8, 20, 31}, {1, 4, 2, 2, 7}, {}, {"gene"}};
  show(marklab::command("test", quick({{"mark", "gene"}, {"statistic", "variogram"}}), joined));

  data.window.clear();
  data.y.assign(40, 0);
  data.segments = {{0, 0, 0.5, 0}, {0.5, 0, 1, 0}, {0.5, 0, 0.5, 1}};
  const marklab::StopCheck never = [] { return false; };
  show(marklab::command("test", quick({}), data, never));

  show(
      marklab::command("test", quick({{"data", "cells.csv"}, {"mark", "level"}, {"window", "bbox"}, {"by", "image"}})));
  show(marklab::command("curves", {{"data", "stems.csv"}, {"window", "bbox"}, {"r_count", "5"}}), "r");
  show(marklab::command("summary", {{"results", "experiment.h5"}}), "rejected");
  marklab::command("nonsense", {});
} catch (const std::invalid_argument&) {
  std::cout << "refused\n";
}
