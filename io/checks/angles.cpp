#include "io/checks/angles.hpp"

#include <numbers>

#include "io/checks/label_names.hpp"

namespace marklab {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

/// Returns whether the formula repeats itself when the column grows by a full turn in radians, and is not constant.
bool takes_for_radians(const Formula& formula, std::vector<double> inputs, std::size_t column) {
  constexpr double kRelativeRounding = 1e-9;
  const double value = formula(inputs);
  const double start = inputs[column];
  const auto change_after = [&](double step) {
    inputs[column] = start + step;
    return std::abs(formula(inputs) - value) / (1 + std::abs(value));
  };
  return change_after(1) > kRelativeRounding && change_after(kFullTurn) < kRelativeRounding;
}

}  // namespace

bool names_a_bearing(const std::string& name) {
  return names_one_of(name, {"azimut", "azi", "az", "azm", "bearing", "heading", "rumbo"});
}

ReadingDoubts doubts_about_bearings(const Table& table, const TableValues& coordinate,
                                    const std::vector<std::size_t>& rows) {
  constexpr std::size_t kRowsTried = 50;
  constexpr double kWidestSpanOfRadians = 1.1 * kFullTurn;
  const auto& formula = coordinate.formula();
  if (!formula) {
    if (!names_a_bearing(coordinate.name())) return {};
    return {reading_doubt::BearingAsCoordinate{coordinate.name()}};
  }
  std::map<std::size_t, std::vector<double>> used;
  for (std::size_t k = 0; k < table.columns().size(); ++k) {
    if (formula->uses(k)) used[k] = table.numbers(k, rows);
  }
  std::vector<double> inputs(table.columns().size());
  for (const auto& [column, values] : used) {
    double least = kInfinity;
    double most = -kInfinity;
    for (const double value : values)
      std::tie(least, most) = std::pair(std::fmin(least, value), std::fmax(most, value));
    for (std::size_t row = 0; most - least > kWidestSpanOfRadians && row < std::min(kRowsTried, rows.size()); ++row) {
      for (const auto& other : used) inputs[other.first] = other.second[row];
      if (takes_for_radians(*formula, inputs, column))
        return {reading_doubt::DegreesAsRadians{.column = table.columns()[column], .most = most}};
    }
  }
  return {};
}

std::optional<std::pair<std::string, std::string>> polar_formulas(const Table& table) {
  std::vector<std::string> distances;
  std::vector<std::string> bearings;
  for (const std::string& name : table.own_columns()) {
    if (names_one_of(name, {"dist", "distan", "entfernung"})) distances.push_back(in_formula(name));
    if (names_a_bearing(name)) bearings.push_back(in_formula(name));
  }
  if (distances.size() != 1 || bearings.size() != 1) return std::nullopt;
  return std::pair(fmt::format("{} * sin({} * pi / 180)", distances[0], bearings[0]),
                   fmt::format("{} * cos({} * pi / 180)", distances[0], bearings[0]));
}

}  // namespace marklab
