#include "io/read/column_names.hpp"

#include <algorithm>
#include <map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

bool among(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::find(list.begin(), list.end(), word) != list.end();
}

/// The names that a y column could have, if this is an x column.
std::vector<std::string> partners(const std::string& name) {
  std::vector<std::string> found;
  if (name.find("east") != std::string::npos) found.push_back(replace_all(name, "east", "north"));
  for (std::size_t k = name.find('x'); k != std::string::npos && name.size() < 200; k = name.find('x', k + 1)) {
    if (k > 0 && is_letter(name[k - 1]) && k + 1 < name.size() && is_letter(name[k + 1])) continue;
    found.push_back(name);
    found.back()[k] = 'y';
  }
  return found;
}

}  // namespace

std::string fold_name(std::string_view name) {
  std::string folded = lower(printable(trim(name)));
  for (const auto& [from, to] : {std::pair{"µ", "u"}, {"μ", "u"}, {"\u00A0", " "}, {"_", " "}}) {
    folded = replace_all(folded, from, to);
  }
  folded.erase(std::unique(folded.begin(), folded.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
               folded.end());
  return folded;
}

std::vector<std::pair<std::size_t, std::size_t>> coordinate_pairs(std::span<const std::string> names) {
  std::multimap<std::string, std::size_t> columns;
  for (std::size_t k = 0; k < names.size(); ++k) columns.emplace(fold_name(names[k]), k);
  const bool bare = columns.contains("x") && columns.contains("y");
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const auto& [name, x] : columns) {
    if (bare && name != "x") continue;
    for (const std::string& partner : partners(name)) {
      for (auto [y, end] = columns.equal_range(partner); y != end && pairs.size() < 10; ++y) {
        pairs.emplace_back(x, y->second);
      }
    }
  }
  return pairs;
}

bool names_degrees(std::string_view name) {
  std::string words = lower(name);
  if (words.find("longitud") != std::string::npos || words.find("latitud") != std::string::npos ||
      words.find("°") != std::string::npos) {
    return true;
  }
  std::replace_if(
      words.begin(), words.end(), [](char c) { return !is_letter(c); }, ' ');
  const auto parts = split(words, ' ');
  return std::any_of(parts.begin(), parts.end(), [](const std::string& word) {
    return among(word, {"lon", "long", "lng", "lat", "deg", "degree", "degrees"});
  });
}

bool is_unit(std::string_view cell) {
  return cell.starts_with('(') || cell.starts_with('[') ||
         among(fold_name(cell),
               {"m",  "cm", "mm", "um",     "nm",     "km",      "ft",  "in",      "px",   "pixel", "pixels",
                "kg", "g",  "%",  "metres", "meters", "microns", "deg", "degrees", "unit", "units"});
}

void refuse_degrees(std::string_view place) {
  fail(
      "{}: the coordinates are longitude and latitude, in which distances are distorted. Project them first, for "
      "example to UTM with sf::st_transform() or ogr2ogr",
      place);
}

}  // namespace marklab
