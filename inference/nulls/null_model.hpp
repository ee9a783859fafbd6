#pragma once

// The one table of null models. Each has a file in this folder, which declares what the model supports and makes its
// source of null curves or, for a test of the points themselves, draws new points. What is said about it is in
// present/words/null_model_words.cpp.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/statistics/statistics.hpp"
#include "simulate/fitted/field_model.hpp"
#include "simulate/fitted/fit_end.hpp"
#include "simulate/fitted/trend.hpp"

namespace marklab {

class NullSource;
struct NullContext;
struct PointSample;
struct FittedPoints;

/// What a null model has fitted to a mark. Each model fills in only its own members.
struct NullFit {
  TrendFit trend;                    ///< The null model trend fits this to a mark that holds numbers.
  std::optional<MarkFamily> family;  ///< The null model trend took the mark to be of this family.
  bool is_abrupt = false;            ///< Whether a category changes too sharply for the trend to follow.
  /// The null model autocorrelated fits this field to the mark, or to the second of two marks.
  std::optional<FieldModel> field;
  /// The first of two marks has a field too if the two are linked at the same point, since both are then rearranged.
  std::optional<FieldModel> first_field;
  /// If `first_field` is set, this is the correlation that `link_between` measured for the two marks.
  double link = 0;
};

/// What was fitted to the points themselves, by a null model or by a model of the intensity.
struct ModelFit {
  std::vector<std::pair<std::string, double>> parameters;
  std::vector<double> coefficients;  ///< Those of the log intensity, starting with the intercept.
  bool is_too_fine = false;          ///< Whether the clusters are finer than the model can draw them.
  FitEnd end = FitEnd::kWithinLimits;
  std::size_t points_on_edge =
      0;  ///< These many points lie on the edge of the space, and stayed there in the null patterns.
  bool cannot_reject = false;  ///< Whether a second stage has left no p-value that would reject.

  [[nodiscard]] bool is_empty() const { return parameters.empty() && coefficients.empty(); }
};

struct NullModel {
  /// What a null model can be used with. Anything else is refused, with the names of the models that support it.
  struct Support {
    bool networks = false;
    bool two_marks = false;
    bool joint_marks = false;
    bool local_tests = false;
    bool comparisons = false;
  };

  /// The name ends in :COLUMN if the model needs zones.
  std::string name;
  /// A model for marks has this. null_source.hpp says what the source must do.
  std::unique_ptr<NullSource> (*make_source)(const NullContext&) = nullptr;
  Support supports;

  // These statistics are tested if the user names none.
  const char* default_for_numbers = "correlation,variogram";
  const char* default_for_categories = "equality";
  /// If this is set, it throws InputError for a statistic of one mark that the model cannot test.
  void (*require_statistic)(const Statistic&) = nullptr;

  /// Whether marks stay within the zones that a column gives.
  bool needs_zones = false;
  /// Whether that column holds sizes, from which `matched_runs` makes the zones. Otherwise each value is a zone.
  bool matches_sizes = false;
  /// Whether the statistics are taken of the residuals from a trend. The trend's options are for such a model.
  bool tests_residuals = false;
  /// Whether a trend alone makes the test reject. A rejection is then followed by a search for one.
  bool ignores_trends = false;
  /// Whether the model moves points, and so needs an even density. It then has only the homogeneous weighting, and only
  /// the translation correction.
  bool is_stationary = false;

  /// A model for the points themselves has this in place of `make_source`. point_null.hpp describes it. It may throw
  /// Untestable.
  FittedPoints (*fit_points)(const PointSample&) = nullptr;
  /// Whether such a model draws in proportion to an intensity that is given or fitted.
  enum class SurfaceUse { kNone, kOptional, kRequired };
  SurfaceUse surface_use = SurfaceUse::kNone;
  /// Whether the model is fitted so closely that its test needs a second stage.
  bool has_two_stages = false;

  [[nodiscard]] bool draws_points() const { return fit_points != nullptr; }

  /// Returns each point's zone, given the values of the model's column.
  [[nodiscard]] std::vector<std::uint32_t> zones_from(const std::vector<double>& values) const;
};

NullModel labelling_null();
NullModel trend_null();
NullModel within_zones_null();
NullModel matched_null();
NullModel autocorrelated_null();
NullModel shift_null();
NullModel csr_null();
NullModel poisson_null();
NullModel thomas_null();
NullModel lgcp_null();

/// Returns all null models. The first is the default.
const std::vector<NullModel>& null_models();

}  // namespace marklab
