#include "inference/plan/refusals.hpp"

#include <algorithm>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/envelope/envelope.hpp"

namespace marklab {
namespace {

using OptionNames = std::vector<std::string>;

/// Runs a check that knows nothing of options, and blames these options for its error.
template <class Check>
void blaming(OptionNames at_fault, const Check& check) {
  try {
    check();
  } catch (const InputError& error) {
    refuse(std::move(at_fault), "{}", error.what());
  }
}

std::string null_models_with(bool NullModel::Support::*feature) {
  return list_with("or", names_where(null_models(), [&](const NullModel& model) { return model.supports.*feature; }));
}

void check_combined_marks(const AnalysisOptions& options) {
  if (!options.joint_at.empty() && options.joint != Joint::kVector)
    refuse({"joint_at"}, "{} weighs the components of a curve. Use {}", spelt("joint_at"), spelt("joint", "vector"));
  if (options.pseudocount > 0 && options.joint != Joint::kComposition)
    refuse({"pseudocount"}, "{} is for a composition. Use {}", spelt("pseudocount"), spelt("joint", "composition"));
  if (!options.joint && options.against.empty()) return;
  if (options.joint && !options.against.empty())
    refuse({"against", "joint"}, "give either {} or {}, not both", spelt("joint"), spelt("against"));

  const NullModel& null = *options.null_model.model;
  const auto feature = options.joint ? &NullModel::Support::joint_marks : &NullModel::Support::two_marks;
  if (!(null.supports.*feature))
    refuse({"against", "null_model"}, "the null model {} is not for {}. Use {}", null.name,
           options.joint ? "a joint mark" : "two marks", null_models_with(feature));
  for (const Statistic& statistic : options.statistic)
    blaming({"against", "statistic"}, [&] { require_combined_form(statistic); });
}

void check_local_test(const AnalysisOptions& options) {
  if (!options.null_model.model->supports.local_tests)
    refuse({"local"}, "a local test keeps a point's mark and shuffles the others, so its null model is {}",
           null_models_with(&NullModel::Support::local_tests));
  if (!options.function.empty() && options.function != std::vector{Function::kMarkCorrelation})
    refuse({"local"}, "a local test works only with the function mark-correlation");
  if (options.permutations == 0) refuse({"local"}, "a local test needs permutations");
  if (options.screen) refuse({"local"}, "a local test has no stages. Leave out {}", spelt("screen"));
  for (const Statistic& statistic : options.statistic) {
    if (!statistic.type->has_local_form)
      refuse({"local"},
             "{} has no local form. Use another statistic, such as correlation, variogram, shimatani or equality",
             quote(statistic.name));
  }
}

void check_distances(const AnalysisOptions& options) {
  if (options.r_max && options.r_min >= *options.r_max)
    refuse({"r_min"}, "{} must be below {}, which is {}", spelt("r_min"), spelt("r_max"), *options.r_max);
}

void check_envelope(const AnalysisOptions& options) {
  if (options.permutations > 0)
    blaming({"permutations", "alpha"}, [&] { require_enough_curves(options.permutations + 1, options.alpha); });
  check_distances(options);
}

void check_function(const AnalysisOptions& options) {
  if (options.asks_for(Function::kPairCorrelation)) {
    if (options.smoothing == Smoothing::kCumulative)
      refuse({"function"},
             "the pair correlation cannot be cumulative. For cumulative sums, use the function k-function");
    for (const Statistic& statistic : options.statistic) {
      if (statistic.type->is_k_function)
        refuse({"function"}, "{} is a K-function. For the pair correlation of two categories, use connection:A:B",
               quote(statistic.name));
    }
  }
  if (options.normalisation == Normalisation::kGlobal && options.intensity.method != IntensityMethod::kKernel)
    refuse({"normalisation"},
           "the global normalisation makes its own kernel estimate of the intensity, so it cannot use another. Leave "
           "out either the normalisation or the intensity");
}

void check_null_model(const AnalysisOptions& options) {
  const NullModel& null = *options.null_model.model;
  for (const Statistic& statistic : options.statistic) {
    if (null.require_statistic != nullptr && options.against.empty())
      blaming({"null_model", "statistic"}, [&] { null.require_statistic(statistic); });
  }
  if (!null.tests_residuals) {
    if (options.trend_marks)
      refuse({"trend_marks"}, "{} is for the trend test. Use {}", spelt("trend_marks"), spelt("null_model", "trend"));
    return;
  }
  if (options.trend_fit == TrendBasis::kSpline && options.trend_degree != AnalysisOptions().trend_degree)
    refuse({"trend_degree"}, "{} is for the polynomial. Use {}, or {} for the spline", spelt("trend_degree"),
           spelt("trend_fit", "polynomial"), spelt("trend_scale"));
  if (options.trend_fit == TrendBasis::kPolynomial && options.trend_scale)
    refuse({"trend_scale"}, "{} is for the spline. Use {}, or {} for the polynomial", spelt("trend_scale"),
           spelt("trend_fit", "spline"), spelt("trend_degree"));
}

template <class Value>
void require_among(const std::vector<Value>& offered, Value value, const char* option, const SpaceKind& space) {
  if (std::count(offered.begin(), offered.end(), value) > 0) return;
  std::vector<std::string> names(offered.size());
  std::transform(offered.begin(), offered.end(), names.begin(), name_of<Value>);
  refuse({option}, "the {} {} makes no sense for a {}. Use {}", option, quote(name_of(value)), space.name,
         list_with("or", names));
}

}  // namespace

void check_options(const AnalysisOptions& options) {
  check_combined_marks(options);
  if (options.local) check_local_test(options);
  check_envelope(options);
  check_function(options);
  check_null_model(options);
}

void check_options_in(const SpaceKind& space, const AnalysisOptions& options) {
  check_distances(options);  // A study takes its default r_max from the space.
  // The correction border is offered only to the functions that can have it.
  std::vector<Correction> corrections = space.corrections;
  if (std::none_of(options.function.begin(), options.function.end(), is_nearest))
    std::erase(corrections, Correction::kBorder);
  if (options.correction && options.correction != Correction::kBorder)
    require_among(corrections, *options.correction, "correction", space);
  require_among(space.intensity_methods, options.intensity.method, "intensity", space);
  require_among(space.intensity_edges, options.intensity_edge, "intensity_edge", space);
  if (options.intensity_bandwidth)
    require_among(space.bandwidth_rules, options.intensity_bandwidth->rule, "intensity_bandwidth", space);
  const NullModel& null = *options.null_model.model;
  if (!null.supports.networks && !space.has_straight_distances())
    refuse({"null_model"}, "the null model {} works in the plane or in a box, and not on a {}", null.name, space.name);
}

}  // namespace marklab
