#include "studies/name_lists.hpp"

#include "core/base/error.hpp"
#include "core/base/word_lists.hpp"

namespace marklab {

std::string quote_in_prose(std::vector<std::string> names) {
  for (std::string& name : names) name = quote(name);
  return list_with("and", names);
}

std::string name_in_prose(const std::string& noun, const std::vector<std::string>& names) {
  return fmt::format("the {}{} {}", noun, names.size() > 1 ? "s" : "", quote_in_prose(names));
}

}  // namespace marklab
