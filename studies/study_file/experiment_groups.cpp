#include "studies/study_file/experiment_groups.hpp"

#include "core/base/error.hpp"
#include "core/formula/parser.hpp"
#include "inference/groups/comparison.hpp"

namespace marklab {
namespace {

// All the patterns of a replicate are in memory at once, so their number is limited.
constexpr std::uint64_t kMostPatternsOfAGroup = 100'000;

Parameters group_parameters(const YamlNode& entry, const Parameters& shared, nlohmann::json& resolved) {
  Parameters parameters = shared;
  for (const YamlNode& own : entry.entries()) {
    if (!is_plain_name(own.key()) || own.key() == "pi")
      own.refuse("a parameter's name must start with a letter, and may then have letters, digits, _ and dots");
    resolved[own.key()] = parameters[own.key()] = number_in(own, shared);
  }
  return parameters;
}

void read_subject_draws(ResolvedMap draws, ExperimentGroup& group) {
  std::vector<std::string> names;
  for (const YamlNode& entry : draws.node.entries()) {
    const Formula formula = draws.formula(entry.key(), names, true);
    if (!formula.terms().empty())
      entry.refuse(
          "a subject's draw is made before the subject has a pattern, so it cannot use a function of the pattern, such "
          "as mean or neighbours");
    group.subject_draws.emplace_back(names.emplace_back(entry.key()), formula);
  }
}

}  // namespace

Parameters draw_for_subject(const ExperimentGroup& group, const RandomStream& stream) {
  Parameters drawn;
  std::vector<double> values;
  for (const auto& [name, formula] : group.subject_draws) {
    RandomStream own = stream.child("draw").child(name);
    drawn[name] = values.emplace_back(formula(values, &own));
    if (!std::isfinite(values.back())) fail<Untestable>("the subject's draw {} is not a finite number", quote(name));
  }
  return drawn;
}

std::vector<ExperimentGroup> read_experiment_groups(const YamlNode& scenario, const Parameters& parameters,
                                                    nlohmann::json& resolved) {
  const YamlNode* node = scenario.find("groups");
  for (const char* key : {"subjects", "patterns", "subject_draws"}) {
    if (node == nullptr && scenario.find(key) != nullptr)
      scenario.at(key).refuse(
          "this key is for an experiment, and the scenario has no groups. Add groups, as in {control: {shift: 0}, "
          "treated: {shift: 1}}");
  }
  if (node == nullptr) return {};
  if (node->entries().size() < 2 || node->entries().size() > kMostGroups)
    node->refuse(
        fmt::format("name from 2 to {} groups, as in {{control: {{shift: 0}}, treated: {{shift: 1}}}}", kMostGroups));
  if (scenario.find("subjects") == nullptr) node->refuse("say how many subjects a group has, with the key subjects");
  std::vector<ExperimentGroup> groups;
  for (const YamlNode& entry : node->entries()) {
    resolved["group order"].push_back(entry.key());
    nlohmann::json& noted = resolved["groups"][entry.key()];
    ExperimentGroup& group = groups.emplace_back(
        ExperimentGroup{.name = entry.key(), .parameters = group_parameters(entry, parameters, noted["parameters"])});
    ResolvedMap keys{scenario, group.parameters, noted};
    group.subjects = keys.whole("subjects", 2, kMostPatternsOfAGroup).value_or(2);
    group.patterns = keys.whole("patterns", 1, kMostPatternsOfAGroup / group.subjects).value_or(1);
    if (scenario.find("subject_draws") != nullptr) read_subject_draws(keys["subject_draws"], group);
  }
  return groups;
}

}  // namespace marklab
