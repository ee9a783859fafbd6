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

/// Options have their names from a study file, and their values as the command line takes them: {"r_max", "25"}.
using Options = std::map<std::string, std::string>;

/// This check is polled on the calling thread. If it returns true, the work ends by throwing Stopped.
using StopCheck = std::function<bool()>;

struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped") {}
};

struct MarkColumn {
  std::string name;
  std::vector<double> values;           ///< A missing value is NaN. A category is an index, from 0, into `categories`.
  std::vector<std::string> categories;  ///< The list is empty for a mark that holds numbers.
};

struct MarkedPoints {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<MarkColumn> marks;
  /// The window is "X0,X1,Y0,Y1", a polygon file, "bbox" or "hull". Leave it empty if there are rings.
  std::string window;
  std::vector<std::vector<std::array<double, 2>>> rings;  ///< A ring that lies within another is a hole.
  std::vector<double> intensity;                          ///< If given, these values at the points replace an estimate.
  std::vector<double> groups;                             ///< If given, marks are shuffled within equal values.
};

/// A range of distances over which the observed curve is outside its envelope.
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
  double p_adjusted = 1;  ///< The p-value after Holm's adjustment over the marks.
  double p_fdr = 1;
  bool rejected = false;
  std::vector<Stretch> departures;
  std::vector<double> observed;
  std::vector<double> central;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<std::vector<double>> permuted;  ///< The null curves are kept only with the option keep_permuted.
};

struct DataColumn {
  std::string name;
  bool is_text = false;
  std::vector<double> numbers;
  std::vector<std::string> texts;
};

/// A matrix of marks, compressed by columns: column k has the entries from starts[k] up to starts[k + 1]. The points
/// may be its rows or its columns. They are joined to a table by name if both have names, and otherwise by order.
struct SparseMatrix {
  std::size_t row_count = 0;
  std::vector<std::size_t> starts;  ///< The list is empty if there is no matrix.
  std::vector<std::uint32_t> rows;  ///< Rows count from 0.
  std::vector<double> values;
  std::vector<std::string> row_names;
  std::vector<std::string> column_names;
};

/// Data in memory, in place of a command's files. Without x and y, the marks are the columns of a table.
struct PointData : MarkedPoints {
  std::vector<double> z;  ///< Only points in a box have a third coordinate.
  /// A network can replace the window. Each segment is x0, y0, x1, y1.
  std::vector<std::array<double, 4>> segments;
  SparseMatrix marks_from;
};

/// Arguments are named as in Options. An argument may be repeated if the command line allows that, and a flag has the
/// value "true" or "false".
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
  /// The options that the analysis used, each with the value that it stood for. In a table of several patterns, an
  /// option that differs between them is "varies". A study has "replicates", and all else as JSON in "study".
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
  /// What was fitted to the points: "parents" or "variance" and "scale", with one number each, and the "coefficients"
  /// of the log intensity, which start with the intercept.
  std::map<std::string, std::vector<double>> model;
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
  std::vector<std::pair<std::string, TestResult>> patterns;  ///< The tests of each pattern, with its value of by.
};

/// Tests a pattern's marks or, if it has none, its points. It takes the analysis options, and seed, threads, outside,
/// window_scale and keep_permuted.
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
