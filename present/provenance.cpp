#include "present/provenance.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"

namespace marklab {
namespace {

/// Returns the values that the plan and the points gave to options whose defaults are no values themselves.
std::map<std::string, std::string> values_found(const Result& result) {
  const Plan& plan = result.plan;
  if (plan.functions.empty()) return {};
  std::map<std::string, std::vector<std::string>> lists;
  for (const CurvePlan& curve : plan.curves) {
    if (plan.has_marks()) place_in(lists["statistic"], curve.statistic.name);
  }
  for (const FunctionPlan& function : plan.functions) {
    lists["function"].push_back(name_of(function.function));
    lists["correction"].push_back(name_of(function.correction));
    lists["smoothing"].push_back(name_of(function.smoothing));
  }
  for (const NullFit& fit : result.fits) {
    if (fit.family) place_in(lists["trend_marks"], name_of(*fit.family));
  }
  std::map<std::string, std::string> values{{"r_max", exact_number(result.r.back())}};
  if (plan.null.trend.knot_spacing > 0) values["trend_scale"] = exact_number(plan.null.trend.knot_spacing);
  for (const auto& [name, list] : lists) values[name] = join(list, ",");
  return values;
}

/// Whether the option is about something that is not there, such as a second mark or a reference group.
bool names_nothing(const Setting& setting) {
  const bool takes_list_or_name = setting.option->kind == OptionSpec::Kind::kList || !setting.option->can_name_default;
  return !setting.is_changed &&
         (setting.value == "auto" || (takes_list_or_name && (setting.value == "none" || setting.value.empty())));
}

/// The commands local and curves set these two options themselves, and would refuse them from the user.
bool is_set_by_command(const Setting& setting, Purpose purpose) {
  if (purpose == Purpose::kLocalTest) return setting.option->name == "local";
  const bool is_curves = purpose == Purpose::kNamedFunction || purpose == Purpose::kAllFunctions;
  return is_curves && setting.option->name == "permutations";
}

ResultProvenance provenance_of(const Result& result, const Pattern& pattern, const std::string& subset) {
  ResultProvenance provenance{result.version, result.seed.value, resolved_settings(result)};
  if (result.seed.replicate > 0) provenance.settings.emplace_back("replicate", std::to_string(result.seed.replicate));
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty())
      provenance.failures.push_back(
          {subset, mark_label(pattern, test), test.statistic.name, name_of(test.weighting), test.failure});
  }
  return provenance;
}

}  // namespace

void ResultProvenance::add(const ResultProvenance& other) {
  seed = other.seed;
  failures.insert(failures.end(), other.failures.begin(), other.failures.end());
  for (const auto& setting : other.settings) {
    const auto own =
        std::find_if(settings.begin(), settings.end(), [&](const auto& each) { return each.first == setting.first; });
    if (own == settings.end()) {
      settings.push_back(setting);
    } else if (own->second != setting.second) {
      own->second = "varies";
    }
  }
}

SettingList resolved_settings(const Result& result) {
  const auto found = values_found(result);
  SettingList settings;
  for (const Setting& setting : result.plan.settings) {
    const std::string& name = setting.option->name;
    if (found.contains(name)) {
      settings.emplace_back(name, found.at(name));
    } else if (setting.is_used && !names_nothing(setting) && !is_set_by_command(setting, result.plan.purpose)) {
      settings.emplace_back(name, setting.value);
    }
  }
  return settings;
}

SettingList resolved_settings(const EnvelopePlan& plan) {
  return {{"r_min", exact_number(plan.r_min)},
          {"alpha", exact_number(plan.alpha)},
          {"envelope", plan.type},
          {"alternative", name_of(plan.alternative)}};
}

ResultProvenance provenance_of(const PatternResult& result) {
  return provenance_of(result, result.data.pattern, result.data.subset);
}

ResultProvenance provenance_of(const ComparisonResult& result) {
  ResultProvenance provenance = provenance_of(result, result.experiment.patterns[0], "");
  for (const SubsetFailure& failure : result.left_out())
    provenance.failures.push_back({.subset = failure.subset, .reason = failure.reason});
  return provenance;
}

}  // namespace marklab
