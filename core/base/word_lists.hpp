#pragma once

// Writes a list as a sentence would have it.

#include <span>
#include <string>
#include <string_view>

#include "core/base/text.hpp"

namespace marklab {

/// Returns "a", "a or b" or "a, b or c", if the conjunction is "or".
inline std::string list_with(std::string_view conjunction, std::span<const std::string> parts) {
  if (parts.size() < 2) return join(parts);
  return join(parts.first(parts.size() - 1)).append(" ").append(conjunction).append(" ").append(parts.back());
}

}  // namespace marklab
