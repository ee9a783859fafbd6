#pragma once

// Distances in degrees of longitude and latitude are distorted, and so are those in Mercator's projection. These checks
// keep such coordinates from passing for true lengths.

#include <span>
#include <string>

#include "core/geometry/point.hpp"
#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// How much coordinates look like longitude and latitude, in rising order.
enum class DegreeLikeness { kImpossible, kPossible, kLikely, kPlain };

/// Judges by the numbers alone. Points with a missing coordinate are ignored.
DegreeLikeness degree_likeness(std::span<const Point> points);

/// Checks coordinates that will be used as lengths. `code` is their reference system, or empty if that is unknown.
/// Throws InputError if they are surely degrees, and returns a doubt if they only look like degrees.
ReadingDoubts doubts_about_degrees(DegreeLikeness likeness, const std::string& code, bool defaults_to_degrees,
                                   const std::string& place);

/// Returns a doubt if `code` names World Mercator or Web Mercator.
ReadingDoubts doubts_about_projection(const std::string& code, const std::string& place);

/// Throws the InputError which says that the coordinates at `place` are degrees, and how to project them.
[[noreturn]] void refuse_degrees(const std::string& place);

}  // namespace marklab
