#include "core/choices.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {

std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names) {
  const std::string wanted = replace_all(lower(text), "_", "-");
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (lower(names[k]) == wanted) return k;
  }
  fail("{} is not a valid choice. {}", quote(text), suggest(text, names));
}

}  // namespace marklab
