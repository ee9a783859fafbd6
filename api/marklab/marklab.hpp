#pragma once

// marklab's public interface. Bad input throws std::invalid_argument, whose message gives the cause and the remedy.
// Any thread may call any function.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace marklab {
inline namespace v1 {

/// Options by their names in a study file, with values as the command line takes them: {"r_max", "25"}.
using Options = std::map<std::string, std::string>;

/// Polled on the calling thread. If it returns true, the work ends by throwing Stopped.
using StopCheck = std::function<bool()>;

struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped") {}
};

struct MarkColumn {
  std::string name;
  std::vector<double> values;           ///< Not a number where missing. For categories, indices from 0.
  std::vector<std::string> categories;  ///< Empty for numbers.
};

struct MarkedPoints {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<MarkColumn> marks;
  std::string window;  ///< "X0,X1,Y0,Y1", a polygon file, "bbox" or "hull"; empty if there are rings.
  std::vector<std::vector<std::array<double, 2>>> rings;  ///< One that lies within another is a hole.
  std::vector<double> intensity;                          ///< At the points, in place of an estimate.
  std::vector<double> groups;                             ///< If given, marks are shuffled within equal values.
};

/// Distances at which the observed curve is outside its envelope.
struct Stretch {
  double from = 0;
  double to = 0;
  bool above = false;
};

/// One mark's statistic in one weighting. Curves are not a number where they are undefined.
struct CurveTest {
  std::string mark;
  std::string statistic;
  std::string weighting;
  double p_value = 1;
  double p_adjusted = 1;  ///< Holm's, over the marks.
  double p_fdr = 1;
  bool rejected = false;
  std::vector<Stretch> departures;
  std::vector<double> observed;
  std::vector<double> central;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<std::vector<double>> permuted;  ///< With the option keep_permuted.
};

struct DataColumn {
  std::string name;
  bool is_text = false;
  std::vector<double> numbers;
  std::vector<std::string> texts;
};

/// Marks, compressed by columns: column k has the entries from starts[k] up to starts[k + 1]. The points may be along
/// either side. They are joined by their names to a table, if both sides have names, and otherwise by their order.
struct SparseMatrix {
  std::size_t row_count = 0;
  std::vector<std::size_t> starts;  ///< Empty if there is no matrix.
  std::vector<std::uint32_t> rows;  ///< From 0.
  std::vector<double> values;
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;
};

/// Data in memory, in place of a command's files. Without x and y, the marks are the columns of a table.
struct PointData : MarkedPoints {
  std::vector<double> z;                        ///< In a box.
  std::vector<std::array<double, 4>> segments;  ///< A network in place of the window: x0, y0, x1, y1.
  SparseMatrix marks_from;
};

/// Names as in Options. One that the command line may repeat may be repeated, and a flag is "true" or "false".
using Arguments = std::vector<std::pair<std::string, std::string>>;

std::string version();

}  // namespace v1

// The results below have gained fields. They have a namespace of their own, so that a program which was compiled
// against an earlier header still finds the functions that return the earlier results. No source code needs to name it.
inline namespace v2 {

/// A test that could not be made. If a whole group of the option by could not be analysed, only the group and the
/// reason are set.
struct FailedTest {
  std::string group;
  std::string mark;
  std::string statistic;
  std::string weighting;
  std::string reason;
};

/// How a result was made, and which of its tests failed.
struct Provenance {
  std::string version;
  std::optional<std::uint64_t> seed;  ///< A result has no seed if its command takes none.
  /// The options that the analysis used, each with the value that it stood for. In a table of several patterns, one
  /// that differs between them is "varies". A study has "replicates", and all else as JSON in "study".
  Options settings;
  std::vector<FailedTest> untested;
};

struct TestResult {
  std::size_t points = 0;
  double intensity_bandwidth = 0;
  double smoothing_bandwidth = 0;
  std::vector<double> r;
  std::vector<CurveTest> tests;  ///< The tests that failed are in `provenance.untested`.
  std::vector<std::string> warnings;
  std::string text;  ///< What `marklab test` prints.
  Provenance provenance;
};

struct StudyTable {
  std::vector<DataColumn> columns;
  std::vector<std::string> warnings;
  Provenance provenance;
};

struct Answer {
  std::string text;  ///< What the program prints.
  /// The table has the columns of the program's CSV, unless there are `patterns`. It always has all the warnings, and
  /// the provenance.
  StudyTable table;
  std::vector<std::pair<std::string, TestResult>> patterns;  ///< The tests of each pattern, with its group's name.
};

/// Tests a pattern's marks. It takes the analysis options, and seed, threads, outside, window_scale and keep_permuted.
TestResult mark_test(const MarkedPoints& pattern, const Options& options = {}, const StopCheck& stop = {});

/// Runs what `results_file` lacks of a study, and returns the summary. It takes replicates, seed, threads and force.
StudyTable run_study(const std::string& study_file, const std::string& results_file, const Options& options = {},
                     const StopCheck& stop = {});

/// The table "summary" has a row for each rate, and "tests" has a row for each test of each replicate.
StudyTable read_study(const std::string& results_file, const std::string& table = "summary");

/// Does what a command of the program does: command("curves", {{"data", "stems.csv"}, {"window", "bbox"}}).
/// The file that the program takes first is named data, curves, study, results or shards.
Answer command(const std::string& name, const Arguments& arguments, const PointData& data = {},
               const StopCheck& stop = {});

}  // namespace v2
}  // namespace marklab

#pragma GCC visibility pop
