#pragma once

// A report lists the works that it cites, and no others. A sentence cites one by the words in this table.

#include <string>
#include <string_view>
#include <vector>

namespace marklab {

/// The full references of the works that a text cites, in alphabetical order.
std::vector<std::string> references_cited_in(std::string_view text);

}  // namespace marklab
