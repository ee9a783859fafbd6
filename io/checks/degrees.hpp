#pragma once

// Distances in degrees of longitude and latitude are distorted, and so are those in many projections. These checks
// keep such coordinates from passing for true lengths.

#include <span>
#include <string>

#include "core/geometry/point.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"

namespace marklab {

/// How much coordinates look like longitude and latitude, in rising order. The two kinds with Wide span
/// more degrees than a study area does, and are not measured from a corner or the centre of their extent. Fine ones
/// have more than three decimals.
enum class DegreeLikeness { kImpossible, kPossible, kWide, kWideAndFine, kLikely, kPlain };

/// Judges by the numbers alone. Points with a missing coordinate are ignored.
DegreeLikeness degree_likeness(std::span<const Point> points);

/// Checks coordinates that will be used as lengths. `code` is their reference system, or empty if that is unknown, and
/// `own` is what their file says. `is_first` is false for a window or a network that is read after the points. Throws
/// InputError if they are surely degrees, and returns a doubt if they only look like degrees.
ReadingDoubts doubts_about_degrees(DegreeLikeness likeness, const std::string& code, const ReferenceSystem& own,
                                   bool is_first, const std::string& place);

/// Returns a doubt if the projection `code` stretches or shrinks lengths at the points. If marklab itself has projected
/// them, they are in metres. Without GDAL, only Mercator's projection is known, by its codes.
ReadingDoubts doubts_about_projection(std::span<const Point> points, const std::string& code, bool was_projected,
                                      const std::string& place);

/// Throws InputError if the points have heights, and their system gives those in another unit than x and y.
void require_one_unit(std::span<const Point> points, const std::string& code, const std::string& place);

/// Throws the InputError which says that the coordinates at `place` are degrees, and how to project them.
[[noreturn]] void refuse_degrees(const std::string& place);

}  // namespace marklab
