#pragma once

// Guesses what a column holds from its name: a coordinate, degrees or a unit. All of this is heuristic, and looks at no
// values.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace marklab {

/// Messages list the candidates for x and y, so the search stops at this many pairs.
inline constexpr std::size_t kMostCoordinatePairs = 10;

/// Returns the pairs of columns whose names differ only as x and y, or east and north, do. If there are columns named
/// just "x" and "y", no other pairs are returned.
std::vector<std::pair<std::size_t, std::size_t>> coordinate_pairs(std::span<const std::string> names);

/// Returns the pairs of columns whose names say longitude and latitude.
std::vector<std::pair<std::size_t, std::size_t>> degree_pairs(std::span<const std::string> names);

/// Returns the column whose name has z where those of the pair have x and y, or else a column named just z.
std::optional<std::size_t> third_coordinate(std::span<const std::string> names,
                                            std::pair<std::size_t, std::size_t> pair);

/// Returns whether a column's name or unit says longitude, latitude or degrees.
bool names_degrees(std::string_view name);
bool names_longitude(std::string_view name);
bool names_latitude(std::string_view name);

/// Returns whether the name of an x column suggests a position. "Centroid X" and "gx" do. "crown_x" does not, because
/// it has a word that could name something else.
bool names_a_position(std::string_view name);

/// Splits a name into words in lower case, so "imageNumber_2" gives "image" and "number".
std::vector<std::string> words_in(std::string_view name);

/// Returns whether a cell looks like a unit, such as "m", "[cm]" or "(µm)".
bool is_unit(std::string_view cell);

/// Returns the form in which names are compared. It ignores case, spacing, underscores and the spelling of "micro".
std::string fold_name(std::string_view name);

}  // namespace marklab
