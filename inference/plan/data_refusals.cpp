// The refusals that depend on whether there are marks. Some functions and null models are for the points themselves,
// and others for their marks.

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "inference/plan/defaults.hpp"
#include "inference/plan/refusals.hpp"
#include "inference/plan/resolve.hpp"

namespace marklab {
namespace {

std::string null_models_for_points() {
  return list_with("or", names_where(null_models(), std::mem_fn(&NullModel::draws_points)));
}

void check_j_version(const AnalysisOptions& options) {
  if (options.joint || !options.against.empty())
    refuse({"function"}, "the J-function takes only one mark at a time. With {} or {}, use another function",
           spelt("against"), spelt("joint"));
  if (options.null_model.model->tests_residuals)
    refuse({"function", "null_model"},
           "the J-function of a mark divides by the statistic's largest value, which changes whenever the trend is "
           "fitted again. "
           "Use {}",
           spelt("function", "k-function"));
  for (const Statistic& statistic : options.statistic) {
    if (statistic.type->is_k_function)
      refuse({"function"}, "{} is a K-function. For the J-function of two categories, use connection:A:B",
             quote(statistic.name));
  }
}

void check_stationary_null(const AnalysisOptions& options) {
  const std::string& name = options.null_model.model->name;
  if (options.weighting != std::vector{Weighting::kHomogeneous})
    refuse({"weighting", "null_model"}, "the null model {} supposes an even density. Use {}", name,
           spelt("weighting", "homogeneous"));
  if (options.correction != Correction::kTranslation)
    refuse({"correction", "null_model"}, "the null model {} needs {}", name, spelt("correction", "translation"));
}

void check_with_marks(const DataShape& data, const AnalysisOptions& options) {
  const NullModel& null = *options.null_model.model;
  if (null.draws_points())
    refuse({"null_model"}, "the null model {} is for the points themselves, and draws no marks. Leave out the marks",
           null.name);
  if (options.function.size() > 1)
    refuse({"function"}, "a list of functions is for the points themselves. Name one function, or leave out the marks");
  const Function function = options.function[0];
  if (function == Function::kL || function == Function::kG || function == Function::kF)
    refuse({"function"},
           "{} describes only the points themselves, and takes no marks. Leave out the marks, or use {} for a version "
           "with marks",
           name_of(function), spelt("function", function == Function::kL ? "k-function" : "j-function"));
  if (function == Function::kJ) check_j_version(options);
  // A network is refused by itself, and no choice of these options would mend that.
  if (null.is_stationary && data.space.kind().has_straight_distances()) check_stationary_null(options);
  if (null.require_statistic == nullptr || !options.against.empty()) return;
  // The statistics that the user named have been checked, but a default may not suit the null model either.
  const MarkKind kind = data.has_numbers ? MarkKind::kNumbers : MarkKind::kCategories;
  try {
    for (const Statistic& statistic :
         options.statistic.empty() ? default_statistics(options, null, kind) : options.statistic)
      null.require_statistic(statistic);
  } catch (const InputError& error) {
    refuse({"null_model"}, "{}", error.what());
  }
}

void check_functions_on_network(const AnalysisOptions& options) {
  for (const Function function : options.function) {
    if (function == Function::kL)
      refuse({"function"}, "a network has no l-function, because its K is already a length. Use {}",
             spelt("function", "k-function"));
    if (is_nearest(function))
      refuse(
          {"function"},
          "a network has no {}, because the distance to the nearest point depends on how the lines branch, and there "
          "is no edge to correct for. Use {}",
          name_of(function), spelt("function", "k-function"));
  }
}

void check_test_of_points(const AnalysisOptions& options) {
  const NullModel& null = *options.null_model.model;
  if (!null.draws_points())
    refuse({"null_model"}, "the null model {} needs marks. Name a mark, or test the points themselves against {}",
           null.name, null_models_for_points());
  if (options.screen)
    refuse({"screen"}, "a screen ranks many marks, and there are none. Leave out {}", spelt("screen"));
  const IntensityMethod method = options.intensity.method;
  if (null.surface_use == NullModel::SurfaceUse::kRequired &&
      (method == IntensityMethod::kKernel || method == IntensityMethod::kVoronoi))
    refuse({"intensity", "null_model"},
           "the null model {} needs an intensity that is given or fitted, as by {}. A {} estimate would take the "
           "clusters for changes of the intensity, and so hide them from the test",
           null.name, spelt("intensity", "model:x,y"), name_of(method));
  if (options.function.size() > 1 && !entry_named(envelope_types(), options.envelope).ignores_scale)
    refuse({"envelope", "function"}, "the envelope {} cannot join functions that have different units. Use {}",
           options.envelope, list_with("or", names_where(envelope_types(), std::mem_fn(&EnvelopeType::ignores_scale))));
}

void check_sides_of_list(const AnalysisOptions& options) {
  const auto high = std::count_if(options.function.begin(), options.function.end(), is_high_in_clusters);
  if (options.alternative != Alternative::kTwoSided && high > 0 && high < std::ssize(options.function))
    refuse({"alternative", "function"},
           "clusters raise L and G, but lower F and J, so a one-sided test of these functions would look for clusters "
           "and for regularity at once. Use {}, or functions of one kind",
           spelt("alternative", "two-sided"));
}

void check_without_marks(const DataShape& data, Purpose purpose, const AnalysisOptions& options) {
  if (!data.space.kind().has_straight_distances()) check_functions_on_network(options);
  if (purpose == Purpose::kTest) {
    check_test_of_points(options);
    check_sides_of_list(options);
  }
  if (options.asks_for(Function::kMarkCorrelation) && (purpose == Purpose::kTest || options.function.size() > 1))
    refuse({"function"},
           "the function mark-correlation needs marks. Name a mark, or use another function such as l-function");
}

void check_comparison(const AnalysisOptions& options) {
  if (options.null_model.model->draws_points())
    refuse({"null_model"}, "groups are compared with each other, and not with a null model. Leave out {}, and use {}",
           spelt("null_model"), spelt("function", "k-function"));
  if (options.function.size() > 1 || options.function[0] >= Function::kL)
    refuse({"function"},
           "groups are compared by one of mark-correlation, pair-correlation and k-function. K holds the same "
           "information as L. G, F and J would differ between groups merely because their numbers of points do");
}

/// A named correction must suit at least one of the functions. The others keep their defaults.
void check_correction(const DataShape& data, const AnalysisOptions& options) {
  if (data.has_marks() && options.asks_for(Function::kJ)) return;
  for (const Function function : options.function) {
    if (correction_for(function, options.correction, data) == options.correction) return;
  }
  if (options.correction == Correction::kBorder)
    refuse({"correction"},
           "the correction border is for g-function, f-function and j-function. Use translation or none");
  refuse({"correction"}, "for G, F and J, the correction must be border or none");
}

}  // namespace

void check_options_for(const DataShape& data, Purpose purpose, const AnalysisOptions& options) {
  if (purpose == Purpose::kMapAtPoints || purpose == Purpose::kMapOnGrid) return;
  if (purpose == Purpose::kComparison) check_comparison(options);
  data.has_marks() ? check_with_marks(data, options) : check_without_marks(data, purpose, options);
  check_correction(data, options);
}

}  // namespace marklab
