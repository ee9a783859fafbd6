// Parses the names by which users ask for statistics, such as variogram, connection:oak:beech or formula:m1*m2.

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/formula/formula.hpp"
#include "core/statistics/statistics.hpp"

namespace marklab {
namespace {

Statistic parse_statistic(std::string_view text) {
  const std::string word = lower(text.substr(0, text.find(':')));
  const std::string_view rest = text.substr(std::min(text.size(), word.size() + 1));
  for (const StatisticType& type : statistic_types()) {
    if (type.name == word + ":EXPR") {
      return {&type, std::string(text), {}, [formula = Formula(rest, {{"m1", "m2"}})](double a, double b) {
                return formula(std::array{a, b});
              }};
    }
    if (type.name != word + ":A:B") continue;
    // Double quotes protect a category that holds a colon or a comma.
    const std::size_t colon = rest.find(':', rest.starts_with('"') ? rest.find('"', 1) : 0);
    if (colon == std::string_view::npos || colon == 0 || colon + 1 == rest.size()) {
      fail("{} should name two categories, as in {}:oak:beech", quote(text), word);
    }
    const auto category = [](std::string_view name) { return replace_all(trim(name), "\"", ""); };
    return {&type, std::string(text), {category(rest.substr(0, colon)), category(rest.substr(colon + 1))}};
  }
  const StatisticType& type = entry_named(statistic_types(), text);
  return {&type, type.name};
}

}  // namespace

std::vector<Statistic> parse_statistics(std::string_view list) {
  std::vector<Statistic> statistics;
  for (const std::string& part : split_list(list)) {
    Statistic statistic = parse_statistic(part);
    for (const Statistic& earlier : statistics) {
      if (earlier.name == statistic.name) fail("{} is listed twice", quote(statistic.name));
    }
    statistics.push_back(std::move(statistic));
  }
  return statistics;
}

}  // namespace marklab
