#pragma once

// Reference systems and projections, through GDAL. A code is a name such as "EPSG:32632", a PROJ string or WKT, and x
// is always the easting or the longitude. The functions throw InputError if a code is unknown, or if they need GDAL and
// it is not installed.

#include <span>
#include <string>

#include "core/geometry/point.hpp"

namespace marklab {

inline constexpr const char* kLongitudeAndLatitude = "EPSG:4326";

/// Returns whether the system's coordinates are longitude and latitude.
bool is_geographic(const std::string& code);

/// Returns the UTM zone of the points' middle. If the points are wider than a zone or near a pole, it returns an
/// equidistant projection about that middle. `code` is the system that the points are in.
std::string suitable_projection(std::span<const Point> points, const std::string& code);

/// Transforms the points in place to the projected system `to`, and converts its unit to metres. A point with a missing
/// coordinate is not transformed.
void project(std::span<Point> points, const std::string& from, const std::string& to);

/// Returns whether the two systems give this point practically the same coordinates.
bool agree_at(Point point, const std::string& first, const std::string& second);

}  // namespace marklab
