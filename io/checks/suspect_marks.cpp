#include "io/checks/suspect_marks.hpp"

#include <algorithm>
#include <map>

#include "core/base/text.hpp"

namespace marklab {

ReadingDoubts doubts_about_marks(const Marks& marks) {
  std::map<std::string, std::string> spellings;
  for (const std::string& category : marks.categories) {
    const auto [first, is_new] = spellings.try_emplace(lower(category), category);
    if (is_new) continue;
    return {reading_doubt::CategoriesDifferInCase{.mark = marks.name, .first = first->second, .second = category}};
  }
  if (marks.values.empty() || marks.is_categorical()) return {};
  ReadingDoubts doubts;
  const auto [least, most] = std::minmax_element(marks.values.begin(), marks.values.end());
  for (const double code : {-99, -999, -9999, -99999, 9999, 99999}) {
    if (code != (code < 0 ? *least : *most)) continue;
    doubts.emplace_back(reading_doubt::MissingValueCode{.mark = marks.name, .code = code});
  }
  return doubts;
}

}  // namespace marklab
