#pragma once

// The one rule by which a pattern such as CD* picks names, for marks and for controls alike.

#include <span>
#include <string>
#include <vector>

namespace marklab {

/// Returns the indices of the names that match. In the pattern, * stands for any text and ? for one character, and all
/// else stands for itself. Upper and lower case count as the same only if no name matches otherwise.
std::vector<std::size_t> matching_names(std::span<const std::string> names, const std::string& pattern);

}  // namespace marklab
