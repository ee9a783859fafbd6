#include "inference/options/option_warnings.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/choices.hpp"
#include "inference/analysis.hpp"

namespace marklab {
namespace {

/// What will be computed, as far as it decides which options matter.
struct Computation {
  explicit Computation(const SettingsInUse& use) : settings(settings_in(use.space, use.settings)) {
    const bool is_every_curve = use.task == Task::kEveryCurve;
    only_k_functions = !is_every_curve && settings_by_function(use.settings)[0].function == Function::kK;
    smooths_by_kernel = is_every_curve || (!only_k_functions && settings.pairs.smoothing != Smoothing::kCumulative);
    normalises = is_every_curve ? weighs_by_intensity(settings) : is_normalised(settings);
  }

  Settings settings;
  bool only_k_functions = false;
  bool smooths_by_kernel = false;
  bool normalises = false;
};

/// Options that have no effect under a condition. The first rule that holds for an option gives the reason.
struct IdleRule {
  std::vector<std::string> options;
  bool holds;
  std::string reason;
};

std::vector<std::string> options_of(std::initializer_list<Option::Topic> topics) {
  std::vector<std::string> names;
  for (const Option& option : analysis_options()) {
    if (std::count(topics.begin(), topics.end(), option.topic) > 0) names.push_back(option.name);
  }
  return names;
}

/// Even without a test, a null model can choose the statistics, or have them taken of residuals.
bool null_model_shapes_curves(const Settings& settings) {
  Settings plain = settings;
  plain.null_model = Settings().null_model;
  return null_model_of(settings).tests_residuals ||
         names_in(statistics_for(settings, false)) != names_in(statistics_for(plain, false));
}

std::vector<IdleRule> idle_rules(const SettingsInUse& use) {
  using Topic = Option::Topic;
  const Computation work(use);
  const Settings& settings = work.settings;
  const IntensitySettings& intensity = settings.intensity;
  const bool is_kernel = intensity.method == IntensityMethod::kKernel;
  const bool is_homogeneous = !weighs_by_intensity(settings);
  const bool only_normalises_globally =
      !use.has_marks && work.normalises && settings.normalisation == Normalisation::kGlobal;
  const bool is_trend_test = null_model_of(settings).tests_residuals;
  const std::string homogeneous = "the homogeneous weighting does not use the intensity";
  const std::string untested = "nothing is tested without permutations";
  const std::string own_estimate = "the global normalisation makes its own estimate of the intensity";

  std::vector<IdleRule> rules;
  const auto add = [&](std::vector<std::string> options, bool holds, std::string reason) {
    rules.push_back({std::move(options), holds, std::move(reason)});
  };
  add(options_of({Topic::kIntensity}), is_homogeneous, homogeneous);
  add({"normalisation"}, is_homogeneous, homogeneous);
  add({"normalisation"}, !work.normalises, "it is for the pair correlation and K-functions");
  add({"voronoi_retention", "voronoi_repeats"}, intensity.method != IntensityMethod::kVoronoi,
      "it is for " + spelt("intensity", "voronoi"));
  add({"voronoi_repeats"}, intensity.voronoi_retention == 1, "a retention of 1 keeps every point in every sample");
  add({"intensity_edge", "leave_one_out"}, !is_kernel, "it is for " + spelt("intensity", "kernel"));
  // A map of marks is smoothed with that bandwidth, wherever the intensity comes from.
  add({"intensity_bandwidth"}, !is_kernel && !(is_map(use.task) && use.has_marks),
      "it is for " + spelt("intensity", "kernel"));
  add({"intensity_edge", "leave_one_out"}, only_normalises_globally, own_estimate);
  add({"intensity_bandwidth"}, only_normalises_globally && intensity.rule != BandwidthRule::kGiven,
      own_estimate + ", by Scott's rule unless the bandwidth is a number");
  add({"leave_one_out"}, use.task == Task::kMapOnGrid, "it is for a map with " + spelt("at", "points"));
  add({"smoothing", "smoothing_bandwidth"}, work.only_k_functions, "a K-function is a cumulative sum, with no kernel");
  add({"smoothing_bandwidth"}, !work.smooths_by_kernel, "cumulative sums have no kernel");
  add({"statistic", "against", "joint", "joint_at", "pseudocount", "null_model"}, !use.has_marks, "there is no mark");
  add(options_of({Topic::kTrend}), !is_trend_test,
      "it is for " + spelt("null_model", "trend") + ". No trend is removed");
  add(options_of({Topic::kEnvelope, Topic::kScreen}), settings.permutations == 0, untested);
  add({"null_model"}, settings.permutations == 0 && !null_model_shapes_curves(settings), untested);
  add({"screen"}, use.is_study && screen_stages(settings).size() == 1, "so few permutations make only one stage");
  add(options_of({Topic::kGroups}), use.task != Task::kComparison, "it is for a comparison of groups");
  return rules;
}

/// Whether the option has its default, or the value that its default stands for in this space.
bool is_at_default(const Option& option, const SettingsInUse& use) {
  const std::string value = option.get(use.settings);
  if (value == option.get({})) return true;
  if (!option.can_name_default) return false;
  Settings unnamed = use.settings;
  option.set(unnamed, option.get({}));
  return value == option.get(settings_in(use.space, settings_by_function(unnamed)[0]));
}

}  // namespace

std::vector<IdleOption> idle_options(const SettingsInUse& use) {
  const auto rules = idle_rules(use);
  std::vector<IdleOption> idle;
  for (const Option& option : analysis_options()) {
    const auto rule = std::find_if(rules.begin(), rules.end(), [&](const IdleRule& each) {
      return each.holds && std::count(each.options.begin(), each.options.end(), option.name) > 0;
    });
    if (rule != rules.end() && !is_at_default(option, use))
      idle.push_back({option.name, describe_idle(option.name, rule->reason)});
  }
  return idle;
}

std::string doubt_about_normalisation(const SettingsInUse& use) {
  const Computation work(use);
  const IntensityMethod method = work.settings.intensity.method;
  const bool is_estimated = method == IntensityMethod::kKernel || method == IntensityMethod::kVoronoi;
  if (use.settings.normalisation || !work.normalises || !is_estimated ||
      work.settings.normalisation != Normalisation::kLocal)
    return "";
  return fmt::format(
      "Since the intensity is not the default one, the inhomogeneous pair correlation and K-functions are normalised "
      "locally. With an estimated intensity that form is biased, and often far too low. {} avoids the bias{}, and {} "
      "keeps this form without the warning.",
      spelt("normalisation", "global"), method == IntensityMethod::kKernel ? "" : " with a kernel estimate",
      spelt("normalisation", "local"));
}

}  // namespace marklab
