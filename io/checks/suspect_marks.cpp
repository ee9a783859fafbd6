#include "io/checks/suspect_marks.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"
#include "io/checks/angles.hpp"
#include "io/checks/label_names.hpp"

namespace marklab {
namespace {

/// Returns whether the number is written with nines alone, as 999 and -99.9 are, or is -1, or is the end of a binary
/// type, which a raster has where it has no data. Single precision holds 999.9 only roughly.
bool looks_like_a_code(double number) {
  const std::string digits = fmt::format("{:.7g}", std::abs(number));
  return number == -1 || digits == "32767" || digits == "32768" || digits == "65535" || digits == "3.402823e+38" ||
         digits == "2.147484e+09" ||
         (digits.find_first_not_of("9.") == std::string::npos && (number < 0 || number >= 99));
}

/// Returns whether `code`, which is the least or the greatest of the values, is unlikely to be one more like the
/// others.
bool stands_apart(const std::vector<double>& values, double code) {
  // A flag or a score with a few levels may well have -1 among them.
  constexpr std::size_t kLeastOtherLevels = 5;
  // Of thousands of genes, some have a single count of 99 by chance.
  constexpr double kLeastCodeSeenOnce = 999;
  std::vector<double> others = values;
  const std::size_t count = std::erase(others, code);
  // Surveys number further reasons for a missing value downwards from the first: 999, 998, 997.
  if (code > 0) std::erase_if(others, [&](double value) { return value == code - 1 || value == code - 2; });
  others = distinct(std::move(others));
  if (others.size() < kLeastOtherLevels || (count == 1 && std::abs(code) < kLeastCodeSeenOnce)) return false;
  // A negative code stands out among sizes, which cannot be negative.
  if (code < 0 && others.front() > 0) return true;
  return std::max(code - others.back(), others.front() - code) > others.back() - others.front();
}

}  // namespace

std::vector<double> missing_value_codes(const std::vector<double>& values, bool are_coordinates) {
  if (values.empty()) return {};
  std::vector<double> codes;
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  for (const double end : {std::min(*least, 0.0), std::max(*most, 0.0)}) {
    if (!looks_like_a_code(end)) continue;
    // As a mark's most extreme value, these are hardly ever anything else.
    const bool is_plain = end == -99 || end == -999 || std::abs(end) == 9999 || std::abs(end) == 99999;
    // A plot's edge may well lie at -1 or at 99.
    const bool may_be_an_edge = are_coordinates && std::abs(end) < 999;
    if ((is_plain && !are_coordinates) || (!may_be_an_edge && stands_apart(values, end))) codes.push_back(end);
  }
  return codes;
}

ReadingDoubts doubts_about_marks(const Marks& marks) {
  std::map<std::string, std::string> spellings;
  for (const std::string& category : marks.categories) {
    const auto [first, is_new] = spellings.try_emplace(lower(category), category);
    if (is_new) continue;
    return {reading_doubt::CategoriesDifferInCase{.mark = marks.name, .first = first->second, .second = category}};
  }
  if (marks.values.empty() || marks.is_categorical()) return {};
  ReadingDoubts doubts;
  for (const double code : missing_value_codes(marks.values, /*are_coordinates=*/false))
    doubts.emplace_back(reading_doubt::MissingValueCode{.column = marks.name, .code = code});
  return doubts;
}

ReadingDoubts doubts_about_meaning(const Marks& marks) {
  constexpr std::size_t kMostClasses = 500;
  constexpr double kLeastReachOfDirections = 270;
  constexpr double kLargestDirection = 360;
  const bool is_direction = names_a_bearing(marks.name) || lower(marks.name) == "aspect";
  if (marks.is_categorical() || (!is_direction && !names_unordered_classes(marks.name))) return {};
  std::vector<double> values = marks.all_values();
  std::erase_if(values, [](double value) { return std::isnan(value); });
  const auto levels = distinct(values);
  // Two classes have an order whichever way they are numbered.
  if (levels.size() < 3) return {};
  if (is_direction) {
    if (levels.front() < 0 || levels.back() < kLeastReachOfDirections || levels.back() > kLargestDirection) return {};
    return {reading_doubt::MarkIsADirection{marks.name}};
  }
  if (levels.size() > std::min(kMostClasses, values.size() / 2) ||
      std::any_of(levels.begin(), levels.end(), [](double level) { return level != std::floor(level); }))
    return {};
  return {reading_doubt::NumberedClasses{.mark = marks.name, .count = levels.size()}};
}

}  // namespace marklab
