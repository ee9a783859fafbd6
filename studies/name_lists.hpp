#pragma once

// Lists the names of a study's scenarios and variants within a sentence.

#include <string>
#include <vector>

namespace marklab {

/// Returns the names in quotes, as in "'a' and 'b'".
std::string quote_in_prose(std::vector<std::string> names);

/// Returns a text such as "the variant 'a'" or "the variants 'a' and 'b'".
std::string name_in_prose(const std::string& noun, const std::vector<std::string>& names);

}  // namespace marklab
