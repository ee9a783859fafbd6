#include "io/tables/name_patterns.hpp"

#include <fnmatch.h>

#include "core/base/text.hpp"

namespace marklab {

std::vector<std::size_t> matching_names(std::span<const std::string> names, const std::string& pattern) {
  // Brackets are common in names, and stand for themselves.
  const std::string escaped = replace_all(replace_all(pattern, "\\", "\\\\"), "[", "\\[");
  std::vector<std::size_t> found;
  for (const int flags : {0, FNM_CASEFOLD}) {
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (!names[k].empty() && fnmatch(escaped.c_str(), names[k].c_str(), flags) == 0) found.push_back(k);
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace marklab
