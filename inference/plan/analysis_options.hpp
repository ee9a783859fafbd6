#pragma once

// Options are what the user asked for. Each field has the name that its option has on the command line, in a study
// file, and in R and Python. A field without a value is left to `resolve`, which knows the data.
//
// Nothing is computed from the options. `resolve` turns them into a Plan, and everything else reads the plan.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/intensity/intensity_plan.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/nulls/null_model.hpp"

namespace marklab {

struct IntensityChoice {
  IntensityMethod method = IntensityMethod::kKernel;
  std::string column;              ///< The method kColumn takes the intensity from this column.
  std::vector<std::string> terms;  ///< The method kModel fits these formulas.
};

struct NullChoice {
  const NullModel* model = null_models().data();
  std::string column;     ///< A model that needs zones takes them from this column.
  bool is_named = false;  ///< Points without marks have another default.
};

struct AnalysisOptions {
  // What is estimated.
  std::vector<Statistic> statistic;
  std::vector<Function> function;
  std::vector<Weighting> weighting;
  std::string against;
  std::optional<Joint> joint;
  std::vector<double> joint_at;
  double pseudocount = 0;

  // The intensity.
  IntensityChoice intensity;
  IntensityEdge intensity_edge = IntensityEdge::kJonesDiggle;
  std::optional<BandwidthPlan> intensity_bandwidth;
  bool leave_one_out = false;
  double voronoi_retention = 0.2;
  std::size_t voronoi_repeats = 200;

  // The pairs.
  std::optional<Correction> correction;
  std::optional<double> r_max;
  std::size_t r_count = 513;
  Smoothing smoothing = Smoothing::kGaussian;
  std::optional<double> smoothing_bandwidth;
  std::optional<Normalisation> normalisation;

  // The null model.
  NullChoice null_model;
  TrendBasis trend_fit = TrendBasis::kSpline;
  std::optional<double> trend_scale;
  std::size_t trend_degree = 3;
  std::optional<MarkFamily> trend_marks;

  // The test.
  std::size_t permutations = 1000;
  bool screen = false;
  bool local = false;
  double alpha = 0.05;
  std::string envelope = "erl";
  Alternative alternative = Alternative::kTwoSided;
  double r_min = 0;

  // A comparison of groups.
  Unit unit = Unit::kSubject;
  std::optional<GroupNull> group_null;
  std::string reference;

  /// No user sets this. It repeats the defaults and the faults that studies/past_faults.hpp lists, so that an old
  /// results file replays as it was computed.
  bool as_revision_2 = false;

  [[nodiscard]] bool asks_for(Function wanted) const {
    return std::count(function.begin(), function.end(), wanted) > 0;
  }
};

}  // namespace marklab
