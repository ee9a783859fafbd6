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
bool names_longitude(std::string_view name);
bool names_latitude(std::string_view name);

/// Whether the name of an x column says that it is a place, or at least nothing else, as crown_x does.
bool names_a_position(std::string_view name);

/// In lower case: "imageNumber_2" has image and number.
std::vector<std::string> words_in(std::string_view name);

/// Whether a cell looks like a unit: "m", "[cm]", "(µm)".
bool is_unit(std::string_view cell);

/// A name with case, spacing and the spelling of "micro" evened out.
std::string fold_name(std::string_view name);

}  // namespace marklab
