#pragma once

// The plan is what will be computed. Only `resolve` makes one. It has no "auto", and holds only the choices that apply.
// A value that depends on the points, such as a bandwidth, is a named rule here and a number in the Result.
//
// The code that computes takes only its own part of the plan, and the methods paragraph is worded from it.

#include <optional>
#include <string>
#include <vector>

#include "core/engine/pairs/function_plan.hpp"
#include "core/envelope/envelope.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/statistics/combined_marks.hpp"
#include "inference/nulls/null_model.hpp"
#include "inference/plan/option_use.hpp"
#include "inference/screening.hpp"

namespace marklab {

/// What a command, or a variant of a study, wants done with a pattern.
enum class Purpose {
  kTest,           ///< Each mark's curves are tested against the null model.
  kLocalTest,      ///< Each point's own curve is tested.
  kComparison,     ///< The curves of groups of patterns are compared.
  kCurves,         ///< The curves that a test would have are estimated, and not tested.
  kNamedFunction,  ///< Those curves are estimated, and shown beside the function of the points alone.
  kAllFunctions,   ///< The mark correlation, the pair correlation and the K-function are all estimated.
  kMapAtPoints,
  kMapOnGrid
};

/// One curve of each mark, which is estimated in every weighting.
struct CurvePlan {
  /// For a pattern without marks, the statistic has no type, and its name is that of the function.
  Statistic statistic;
  std::size_t function = 0;  ///< An index into `Plan::functions`.
  /// This is set if marks of different kinds get different statistics by default.
  std::optional<MarkKind> only_for;

  [[nodiscard]] bool is_for(MarkKind kind) const { return only_for.value_or(kind) == kind; }
};

struct NullPlan {
  const NullModel* model = null_models().data();
  std::string zone_column;  ///< This is set if the model needs zones.
  TrendPlan trend;          ///< This is set if the model tests residuals.
  /// A model that draws points places them in proportion to this intensity, and uniformly if there is none.
  std::optional<IntensityPlan> surface;
};

struct TestPlan {
  std::size_t permutations = 0;  ///< Nothing is tested without permutations.
  /// A two-stage test fits its model again to this many patterns, and tests each with all the permutations.
  std::size_t second_stage = 0;
  EnvelopePlan envelope;
  bool is_screen = false;
  /// A screen of data is shown as a ranking of the marks. In a study it does nothing but save permutations.
  bool ranks_marks = false;
  /// The last stage has all the permutations. Only a screen has stages before it.
  std::vector<ScreenStage> stages{ScreenStage()};
};

struct ComparisonPlan {
  GroupNull null = GroupNull::kSigns;
  Unit unit = Unit::kSubject;
  /// The other groups are compared with the group of this name. If it is empty, all pairs of groups are compared.
  std::string reference;
};

/// One option as results record it, with the defaults of the space and of a study filled in.
struct Setting {
  const OptionSpec* option;
  std::string value;
  bool is_used;     ///< Whether the plan depends on the option.
  bool is_changed;  ///< Whether the user gave a value other than the default.
};

struct Plan {
  Purpose purpose = Purpose::kTest;
  std::vector<Weighting> weightings;
  /// There is no intensity if only the homogeneous weighting is wanted.
  std::optional<IntensityPlan> intensity;
  /// Without a number, r_max follows from the space and the points by `Space::default_r_max`.
  std::optional<double> r_max;
  std::size_t r_count = 0;
  std::vector<FunctionPlan> functions;
  std::vector<CurvePlan> curves;  ///< A mark's tests are reported in this order.
  bool has_two_marks = false;
  JointPlan joint;
  NullPlan null;
  TestPlan test;
  ComparisonPlan comparison;
  /// A map smooths the marks with this bandwidth, wherever the intensity comes from.
  std::optional<BandwidthPlan> map_bandwidth;
  /// Whether the faults in studies/past_faults.hpp are repeated, to replay an old results file.
  bool as_revision_2 = false;

  std::vector<Setting> settings;  ///< There is one for each row of the option table, in its order.
  std::vector<UnusedOption> unused_options;
  /// Whether an option of the intensity selected the local normalisation, which is biased, without the user naming it.
  bool fell_back_to_local_normalisation = false;

  [[nodiscard]] bool is_tested() const { return test.permutations > 0; }
  [[nodiscard]] bool has_marks() const { return !curves.empty() && curves[0].statistic.type != nullptr; }

  /// Whether inference/points/ does the work. The pair engine still estimates an untested pair correlation or K.
  [[nodiscard]] bool is_of_points() const;

  /// Whether the curves are G, F or J of the points alone, and nothing else.
  [[nodiscard]] bool has_only_nearest_functions() const;

  /// Whether several functions are tested in one envelope, so that each weighting has one p-value for all.
  [[nodiscard]] bool is_combined() const { return is_tested() && is_of_points() && curves.size() > 1; }

  /// Returns the statistics that a mark of this kind gets, each once.
  [[nodiscard]] std::vector<Statistic> statistics_for(MarkKind kind) const;

  /// Returns the index of the first function that has a curve. A result is headed by this function's bandwidth.
  [[nodiscard]] std::size_t main_function() const;

  /// Returns the recorded value of the option with this name.
  [[nodiscard]] const std::string& setting(std::string_view name) const;
};

}  // namespace marklab
