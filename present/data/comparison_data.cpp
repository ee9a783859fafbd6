#include "present/data/comparison_data.hpp"

#include <nlohmann/json.hpp>

#include "core/choices.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/comparison.hpp"
#include "present/words/doubts.hpp"
#include "present/words/hypothesis.hpp"

namespace marklab {
namespace {

/// Adds the curves of all contrasts to the entry, joined end to end as they were tested.
void add_contrasts(Json& entry, const MarkTest& test, const ComparisonResult& result) {
  const auto& groups = result.experiment.groups;
  for (const Contrast& contrast : test.groups.contrasts) {
    const Json names = Json::array({groups[contrast.first], groups[contrast.second]});
    Json part;
    add_envelope(part, contrast.envelope, result.r);
    for (Json& departure : part["departures"]) departure["groups"] = names;
    for (const auto& item : part.items()) {
      Json& whole = entry[item.key()];
      if (whole.is_array()) {
        whole.insert(whole.end(), item.value().begin(), item.value().end());
      } else {
        whole = item.value();
      }
    }
    entry["contrasts"].push_back(names);
  }
}

Json group_test_json(const MarkTest& test, const ComparisonResult& result) {
  const NamedExperiment& experiment = result.experiment;
  Json entry = test_names_json(experiment.patterns[0], test);
  if (!test.failure.empty()) {
    entry["reason"] = test.failure;
    return entry;
  }
  entry["p_adjusted"] = test.p_holm;
  entry["p_fdr"] = test.p_fdr;
  entry["assignments"] = test.groups.assignments;
  entry["exhaustive"] = test.groups.are_all;
  add_contrasts(entry, test, result);
  for (std::size_t group = 0; group < experiment.groups.size(); ++group) {
    const auto size = result.size_in(test, group);
    entry["groups"].push_back({{"name", experiment.groups[group]},
                               {"subjects", size.subjects},
                               {"patterns", size.patterns},
                               {"mean", test.groups.means[group]}});
  }
  for (std::size_t k = 0; k < experiment.subjects.size(); ++k) {
    if (test.groups.patterns_used[k] == 0) continue;
    entry["subjects"].push_back({{"name", experiment.subject_names[k]},
                                 {"group", experiment.groups[experiment.subjects[k].group]},
                                 {"patterns", test.groups.patterns_used[k]},
                                 {"curve", test.groups.subject_curves[k]}});
  }
  return entry;
}

}  // namespace

DataTable comparison_rows(const ComparisonResult& result) {
  const auto& groups = result.experiment.groups;
  const Plan& plan = result.plan;
  const std::string question = describe_hypothesis(groups, plan.comparison.reference, plan.test.envelope.alternative);
  DataTable table;
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty()) continue;
    for (const auto& [first, second, envelope] : test.groups.contrasts) {
      const Fields labels = test_labels(result.mark_name(test), test) + Fields{{"first", groups[first]},
                                                                               {"second", groups[second]},
                                                                               {"p_adjusted", test.p_holm},
                                                                               {"p_fdr", test.p_fdr}};
      const Fields ending{{"points_first", result.typical_points(first)},
                          {"points_second", result.typical_points(second)},
                          {"question", question}};
      const DataTable curves = envelope_rows(envelope, result.r);
      for (std::size_t k = 0; k < curves.size(); ++k) {
        const Fields means{{"mean_first", test.groups.means[first][k]}, {"mean_second", test.groups.means[second][k]}};
        table.add_row(labels + curves.row(k) + means + ending);
      }
    }
  }
  return table;
}

std::string comparison_json(const ComparisonResult& result) {
  Json json = Json::object();
  for (std::size_t group = 0; group < result.experiment.groups.size(); ++group) {
    const auto size = result.size_of(group);
    json["groups"].push_back({{"name", result.experiment.groups[group]},
                              {"subjects", size.subjects},
                              {"patterns", size.patterns},
                              {"typical_points", result.typical_points(group)}});
  }
  json["left_out"] = Json::array();
  for (const auto& [pattern, reason] : result.left_out())
    json["left_out"].push_back({{"pattern", pattern}, {"reason", reason}});
  json["seed"] = result.seed.value;
  json["settings"] = settings_json(result);
  add_provenance(json, result.version, resolved_settings(result));
  json["warnings"] = warnings_of(result);
  json["hypothesis"] = comparison_hypothesis(result);
  json["findings"] = comparison_findings(result);
  json["untested"] = Json::array();
  for (const MarkTest& test : result.tests)
    json[test.failure.empty() ? "tests" : "untested"].push_back(group_test_json(test, result));
  return to_text(json);
}

}  // namespace marklab
