// Prints marklab's tables as JSON. The tests in this folder take their cases from it, so that a new command, option,
// statistic, null model or space is tested without anyone having to remember it.

#include <iostream>
#include <nlohmann/json.hpp>

#include "inference/nulls/null_model.hpp"
#include "operations/operation.hpp"

namespace {

nlohmann::json all_tables() {
  using namespace marklab;
  nlohmann::json tables;
  for (const Operation& operation : all_operations())
    tables["commands"][operation.name] = names_in(operation.arguments);
  for (const OptionSpec& option : option_table()) {
    tables["options"][option.name] = {{"default", option.can_name_default ? option.get({}) : ""},
                                      {"is_flag", option.kind == OptionSpec::Kind::kFlag},
                                      {"choices", option.choices}};
  }
  for (const StatisticType& type : statistic_types())
    tables["statistics"][type.name] = {{"takes_categories", type.takes_categories()}};
  for (const NullModel& model : null_models()) {
    tables["nulls"][model.name] = {{"tests_residuals", model.tests_residuals},
                                   {"draws_points", model.draws_points()},
                                   {"needs_surface", model.surface_use == NullModel::SurfaceUse::kRequired},
                                   {"has_two_stages", model.has_two_stages},
                                   {"is_stationary", model.is_stationary}};
  }
  for (const SpaceKind& kind : space_kinds()) tables["spaces"][kind.name] = {{"dimension", kind.dimension}};
  return tables;
}

}  // namespace

int main() try {
  std::cout << all_tables() << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
