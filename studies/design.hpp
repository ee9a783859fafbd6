#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/base/moments.hpp"
#include "core/envelope/envelope.hpp"

namespace marklab {

inline constexpr std::uint32_t kMostReplicates = 100'000'000;

/// What a study was read from: enough to run it again when the files are gone.
struct StudySource {
  std::string name;
  std::string text;
  std::map<std::string, std::string> files;  ///< Their bytes, by the names that the text gives them.
};

inline constexpr const char* kScriptStatistic = "script";

/// One rejection rate that a study estimates, or one curve.
struct Rate {
  std::uint32_t cell = 0;
  std::string variant;
  std::string measure;  ///< "power" or "type-i-error".
  std::string statistic;
  std::string weighting;
  double alpha = 0;  ///< 0 if nothing is tested.
  double r_max = 0;
  std::size_t r_count = 0;
  double published = -1;  ///< Negative if there is none.
  std::size_t published_replicates = 0;
  std::size_t permutations = 0;  ///< 0 if unknown.

  [[nodiscard]] bool is_test() const { return alpha > 0; }
  [[nodiscard]] bool has_curve() const { return statistic != kScriptStatistic; }
};

/// A scenario with one value for each parameter.
struct Cell {
  std::string scenario;
  std::vector<double> values;  ///< Not a number for another scenario's parameter.
  std::size_t first_rate = 0;
  std::size_t rate_count = 0;
  std::string truth;  ///< The true curve, as a formula in r and the parameters.
};

/// A study's shape. Results are read by this alone, so they never depend on how a later release reads the study.
struct Design {
  std::string name;
  std::uint64_t seed = 1;
  std::uint32_t replicates = 100;
  std::vector<std::string> parameters;
  std::vector<Cell> cells;
  std::vector<Rate> rates;  ///< By cell, variant, measure, statistic and weighting.
  std::string resolved;     ///< JSON of everything that bears on a result.
  bool keep_curves = false;

  [[nodiscard]] std::uint64_t planned() const { return std::uint64_t{replicates} * cells.size(); }

  [[nodiscard]] std::map<std::string, double> parameters_of(const Cell& cell) const;

  /// "size = 25, effect = 0.5".
  [[nodiscard]] std::string parameter_label(const Cell& cell) const;

  /// The scenario's name, and any parameters in brackets.
  [[nodiscard]] std::string label(const Cell& cell) const;
};

/// The settings of a design have this key if its study file was read by the rules of results revision 3 or later. A
/// file's own revision cannot tell that, since it stays low when the file is extended.
inline constexpr const char* kRulesKey = "(rules)";
bool follows_revision_2(const Design& design);

std::string design_to_json(const Design& design);
Design design_from_json(const std::string& text);

/// The cell of a scenario. Each choice reads NAME=VALUE, and one is needed for every parameter that has several.
std::size_t find_cell(const Design& design, const std::string& scenario, const std::vector<std::string>& choices);

struct TestRecord {
  double p_value = kNaN;
  bool rejected = false;
  double intensity_bandwidth = kNaN;
  double smoothing_bandwidth = kNaN;
  std::string failure;
  std::vector<Departure> departures;
  std::vector<double> curve;  ///< If the study keeps them.
  bool is_done = true;        ///< Not if the study has gained this test since the replicate was run.
};

/// One replicate of one cell, with a test for each of the cell's rates.
struct Record {
  std::uint32_t cell = 0;
  std::uint32_t replicate = 0;  ///< From 1.
  std::uint32_t points = 0;
  std::vector<TestRecord> tests;

  [[nodiscard]] bool is_complete() const {
    return std::all_of(tests.begin(), tests.end(), [](const TestRecord& test) { return test.is_done; });
  }
};

}  // namespace marklab
