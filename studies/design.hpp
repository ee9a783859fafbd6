#pragma once

// A design lists what a study estimates: its cells, and the rejection rates of each cell. A record holds the outcome of
// one replicate. The design is stored in the results file, and results are read by the stored design alone, so they
// never depend on how a later release reads the study file.

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/base/moments.hpp"
#include "core/envelope/envelope.hpp"

namespace marklab {

/// A replicate's number must fit in the results file's 32-bit integers, and a tally keeps two bits for each replicate.
inline constexpr std::uint32_t kMostReplicates = 100'000'000;

/// The study file and its data files. This is enough to run the study again when those files are gone.
struct StudySource {
  std::string name;
  std::string text;
  std::map<std::string, std::string> files;  ///< Maps each file name in the text to the file's bytes.
  /// The absolute path of the study file's folder, from which its scripts find their own files. It is empty for a study
  /// without scripts, and for one from an earlier release.
  std::string folder;
};

/// A rate has this statistic if a user's script makes its test.
inline constexpr const char* kScriptStatistic = "script";

/// One rejection rate that a study estimates. With `permutations: 0` there is no test, and the rate stands for a curve.
struct Rate {
  std::uint32_t cell = 0;
  std::string variant;
  std::string measure;  ///< The measure is "power" or "type-i-error".
  std::string statistic;
  std::string weighting;
  double alpha = 0;  ///< The level is 0 if nothing is tested.
  double r_max = 0;
  std::size_t r_count = 0;
  double published = -1;  ///< A published rate to compare with is from 0 to 1, and -1 means none.
  std::size_t published_replicates = 0;
  std::size_t permutations = 0;  ///< This is also 0 for a script, and in older files that did not store it.

  [[nodiscard]] bool is_test() const { return alpha > 0; }
  [[nodiscard]] bool has_curve() const { return statistic != kScriptStatistic; }
};

/// A scenario with one value for each parameter.
struct Cell {
  std::string scenario;
  std::vector<double> values;  ///< The values follow Design::parameters, with NaN for any that the scenario lacks.
  std::size_t first_rate = 0;  ///< The cell's rates are consecutive in Design::rates, and start at this index.
  std::size_t rate_count = 0;
  std::string truth;  ///< The true curve is a formula in r and the parameters, or empty if it is unknown.
};

struct Design {
  std::string name;
  std::uint64_t seed = 1;
  std::uint32_t replicates = 100;
  std::vector<std::string> parameters;
  std::vector<Cell> cells;
  std::vector<Rate> rates;  ///< The rates are ordered by cell, variant, measure, statistic and weighting.
  std::string resolved;     ///< This JSON text has every setting that affects a result.
  bool keep_curves = false;

  /// Returns the number of replicates in all cells together.
  [[nodiscard]] std::uint64_t planned() const { return std::uint64_t{replicates} * cells.size(); }

  [[nodiscard]] std::map<std::string, double> parameters_of(const Cell& cell) const;

  /// Returns a text such as "size = 25, effect = 0.5".
  [[nodiscard]] std::string parameter_label(const Cell& cell) const;

  /// Returns the scenario's name, followed by any parameters in brackets.
  [[nodiscard]] std::string label(const Cell& cell) const;
};

/// The settings of a design have this key if its study file was read by the rules of results revision 3 or later. A
/// file's own revision cannot tell that, since it stays low when the file is extended.
inline constexpr const char* kRulesKey = "(rules)";
bool follows_revision_2(const Design& design);

/// Returns the parameter whose value the command solve looked for, or an empty text if the study is no such search.
std::string searched_parameter(const Design& design);

/// The JSON leaves out `resolved`, which a results file stores separately. A journal's checksums depend on this text,
/// so it must stay the same, byte for byte, in later releases.
std::string design_to_json(const Design& design);

/// Throws InputError if the text is not a design, or contradicts itself.
Design design_from_json(const std::string& text);

/// Returns the index of a scenario's cell. Each choice reads NAME=VALUE, and every parameter with several values needs
/// a choice. Throws InputError unless exactly one cell matches.
std::size_t find_cell(const Design& design, const std::string& scenario, const std::vector<std::string>& choices);

/// The outcome of one test in one replicate.
struct TestRecord {
  double p_value = kNaN;
  bool rejected = false;
  double intensity_bandwidth = kNaN;
  double smoothing_bandwidth = kNaN;
  std::string failure;  ///< Says why the test could not be made, and is empty if it was made.
  std::vector<Departure> departures;
  std::vector<double> curve;  ///< The observed curve is here only if the study keeps curves.
  bool is_done = true;        ///< False if the study gained this test after the replicate was run.
};

/// One replicate of one cell, with a test for each of the cell's rates.
struct Record {
  std::uint32_t cell = 0;
  std::uint32_t replicate = 0;  ///< Replicates count from 1.
  std::uint32_t points = 0;
  std::vector<TestRecord> tests;

  [[nodiscard]] bool is_complete() const {
    return std::all_of(tests.begin(), tests.end(), [](const TestRecord& test) { return test.is_done; });
  }
};

}  // namespace marklab
