#include "io/tables/column_names.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"

namespace marklab {
namespace {

bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

bool among(std::string_view word, std::initializer_list<std::string_view> list) {
  return std::find(list.begin(), list.end(), word) != list.end();
}

/// Returns the names that the y column could have, if `name` is that of the x column.
std::vector<std::string> partners(const std::string& name) {
  constexpr std::size_t kLongestName = 200;  // Each x costs a copy of the name, which would be slow for a long text.
  std::vector<std::string> found;
  if (name.find("east") != std::string::npos) found.push_back(replace_all(name, "east", "north"));
  for (std::size_t k = name.find('x'); k != std::string::npos && name.size() < kLongestName;
       k = name.find('x', k + 1)) {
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
      for (auto [y, end] = columns.equal_range(partner); y != end && pairs.size() < kMostCoordinatePairs; ++y) {
        pairs.emplace_back(x, y->second);
      }
    }
  }
  // R calls its column of row numbers X. Beside x and y, we therefore prefer a pair whose names have the same case.
  const auto in_two_cases = [&](const auto& pair) {
    return (trim(names[pair.first]) == "x") != (trim(names[pair.second]) == "y");
  };
  if (bare && !std::all_of(pairs.begin(), pairs.end(), in_two_cases)) std::erase_if(pairs, in_two_cases);
  return pairs;
}

std::vector<std::pair<std::size_t, std::size_t>> degree_pairs(std::span<const std::string> names) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t x = 0; x < names.size(); ++x) {
    for (std::size_t y = 0; names_longitude(names[x]) && y < names.size() && pairs.size() < kMostCoordinatePairs; ++y) {
      if (y != x && names_latitude(names[y])) pairs.emplace_back(x, y);
    }
  }
  return pairs;
}

std::optional<std::size_t> third_coordinate(std::span<const std::string> names,
                                            std::pair<std::size_t, std::size_t> pair) {
  std::string wanted = fold_name(names[pair.first]);
  const std::string y = fold_name(names[pair.second]);
  const auto letter = std::mismatch(wanted.begin(), wanted.end(), y.begin(), y.end()).first;
  if (letter == wanted.end() || *letter != 'x') return std::nullopt;
  *letter = 'z';
  for (const std::string& name : {wanted, std::string("z")}) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (fold_name(names[k]) == name) return k;
    }
  }
  return std::nullopt;
}

bool names_a_position(std::string_view name) {
  const std::string folded = fold_name(name);
  for (const char* stem :
       {"centr", "center", "zentr", "schwerpunkt", "posi", "coord", "koord", "locat", "utm", "east", "north"}) {
    if (folded.find(stem) != std::string::npos) return true;
  }
  const auto words = words_in(name);
  return std::all_of(words.begin(), words.end(), [](std::string word) {
    if (word.starts_with('x')) {
      word.erase(0, 1);
    } else if (word.ends_with('x') && word != "px") {
      word.pop_back();
    }
    return is_unit(word) ||
           among(word, {"",       "g",     "p",     "q",     "l",     "c",       "pos",      "loc",    "local",
                        "global", "abs",   "rel",   "axis",  "field", "plot",    "map",      "geo",    "proj",
                        "world",  "point", "tree",  "stem",  "cell",  "nucleus", "spot",     "object", "spatial",
                        "image",  "img",   "slide", "stage", "fov",   "quadrat", "geometry", "pix",    "micron"});
  });
}

bool names_degrees(std::string_view name) {
  const auto words = words_in(name);
  return name.find("°") != std::string_view::npos || names_longitude(name) || names_latitude(name) ||
         std::any_of(words.begin(), words.end(), [](const std::string& word) {
           return among(word, {"deg", "degree", "degrees"});
         });
}

bool names_longitude(std::string_view name) {
  const auto words = words_in(name);
  return lower(name).find("longitud") != std::string::npos ||
         std::any_of(words.begin(), words.end(), [](const std::string& word) {
           return among(word, {"lon", "long", "lng"});
         });
}

bool names_latitude(std::string_view name) {
  const auto words = words_in(name);
  return lower(name).find("latitud") != std::string::npos || std::count(words.begin(), words.end(), "lat") > 0;
}

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words(1);
  for (std::size_t k = 0; k < name.size(); ++k) {
    const char letter = lower(name.substr(k, 1))[0];
    const bool belongs = is_letter(letter) || static_cast<unsigned char>(letter) > 127;
    if (!belongs || (k > 0 && letter != name[k] && is_letter(name[k - 1]))) words.emplace_back();
    if (belongs) words.back() += letter;
  }
  std::erase(words, "");
  return words;
}

bool is_unit(std::string_view cell) {
  return cell.starts_with('(') || cell.starts_with('[') ||
         among(fold_name(cell),
               {"m",  "cm", "mm", "um",     "nm",     "km",      "ft",  "in",      "px",   "pixel", "pixels",
                "kg", "g",  "%",  "metres", "meters", "microns", "deg", "degrees", "unit", "units"});
}

}  // namespace marklab
