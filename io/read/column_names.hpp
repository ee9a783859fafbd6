#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace marklab {

/// The pairs of columns whose names plainly say x and y; only the bare "x" and "y" if those are among them.
std::vector<std::pair<std::size_t, std::size_t>> coordinate_pairs(std::span<const std::string> names);

/// Whether a column's name or unit says longitude, latitude or degrees.
bool names_degrees(std::string_view name);

/// Whether a cell looks like a unit: "m", "[cm]", "(µm)".
bool is_unit(std::string_view cell);

/// A name with case, spacing and the spelling of "micro" evened out.
std::string fold_name(std::string_view name);

[[noreturn]] void refuse_degrees(std::string_view place);

}  // namespace marklab
