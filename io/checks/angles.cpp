#include "io/checks/angles.hpp"

#include <numbers>

#include "io/checks/label_names.hpp"

namespace marklab {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

constexpr double kFullTurnInDegrees = 360;
constexpr double kFullTurnInGon = 400;

/// Returns whether the formula repeats itself when the column grows by `turn`, and is not constant.
bool repeats_after(double turn, const Formula& formula, std::vector<double> inputs, std::size_t column) {
  constexpr double kRelativeRounding = 1e-9;
  const double value = formula(inputs);
  const double start = inputs[column];
  const auto change_after = [&](double step) {
    inputs[column] = start + step;
    return std::abs(formula(inputs) - value) / (1 + std::abs(value));
  };
  return change_after(1) > kRelativeRounding && change_after(turn) < kRelativeRounding;
}

/// Returns the half turn in the unit that bearings up to `most` are in. Compasses in central Europe often show gon.
int half_turn_for(const std::string& name, double most) {
  return names_one_of(name, {"gon"}) || (most > kFullTurnInDegrees && most <= kFullTurnInGon) ? 200 : 180;
}

std::pair<double, double> range_of(const std::vector<double>& values) {
  std::pair range{kInfinity, -kInfinity};
  for (const double value : values) range = {std::fmin(range.first, value), std::fmax(range.second, value)};
  return range;
}

}  // namespace

bool names_a_distance(const std::string& name) { return names_one_of(name, {"dist", "distan", "entfernung"}); }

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
  const auto used = coordinate.inputs(rows);
  std::vector<double> inputs(table.columns().size());
  for (const auto& [column, values] : used) {
    const auto [least, most] = range_of(values);
    const int half_turn = half_turn_for(table.columns()[column], most);
    for (std::size_t row = 0; most - least > kWidestSpanOfRadians && row < std::min(kRowsTried, rows.size()); ++row) {
      for (const auto& other : used) inputs[other.first] = other.second[row];
      if (repeats_after(kFullTurn, *formula, inputs, column) ||
          (half_turn != 180 && repeats_after(kFullTurnInDegrees, *formula, inputs, column)))
        return {
            reading_doubt::AngleInAnotherUnit{.column = table.columns()[column], .most = most, .half_turn = half_turn}};
    }
  }
  return {};
}

std::optional<std::pair<std::string, std::string>> polar_formulas(const Table& table) {
  const auto names = table.own_columns();
  if (std::count_if(names.begin(), names.end(), names_a_distance) != 1 ||
      std::count_if(names.begin(), names.end(), names_a_bearing) != 1)
    return std::nullopt;
  const std::string distance = in_formula(*std::find_if(names.begin(), names.end(), names_a_distance));
  const std::size_t bearing = std::find_if(names.begin(), names.end(), names_a_bearing) - names.begin();
  const double most = range_of(table.numbers(bearing, table.all_rows())).second;
  const std::string radians =
      fmt::format("{} * pi / {}", in_formula(names[bearing]), half_turn_for(names[bearing], most));
  return std::pair(fmt::format("{} * sin({})", distance, radians), fmt::format("{} * cos({})", distance, radians));
}

}  // namespace marklab
