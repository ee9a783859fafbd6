#pragma once

// Reference systems and projections, through GDAL. A code is a name such as "EPSG:32632", a PROJ string or WKT, and x
// is always the easting or the longitude. The functions throw InputError if a code is unknown, or if they need GDAL and
// it is not installed.

#include <span>
#include <string>

#include "core/geometry/point.hpp"

namespace marklab {

inline constexpr const char* kLongitudeAndLatitude = "EPSG:4326";

/// Returns whether the code is that one, with or without a system of heights. This needs no GDAL.
bool is_wgs84(const std::string& code);

/// Returns whether the system's coordinates are longitude and latitude.
bool is_geographic(const std::string& code);

/// Returns the UTM zone of the points' middle. If the points are wider than a zone or near a pole, it returns an
/// equidistant projection about that middle. `code` is the system that the points are in.
std::string suitable_projection(std::span<const Point> points, const std::string& code);

/// Transforms the points in place to the projected system `to`, and converts all three coordinates to metres. A point
/// with a missing coordinate is not transformed.
void project(std::span<Point> points, const std::string& from, const std::string& to);

/// The lengths of a system's units, in metres. Degrees count as 1.
struct LengthUnits {
  double across;
  double up;  ///< Unless the system has one for heights, they are taken to be in the unit of x and y.
};
LengthUnits units_of(const std::string& code);

/// Returns the ratio of a length on the map to its true length that is farthest from 1, over the points and over all
/// directions. It is 1 unless the system is a projection. The points are in the system's own unit, or else in metres.
double worst_scale(std::span<const Point> points, const std::string& code, bool are_metres);

/// Returns whether the two systems give this point practically the same coordinates.
bool agree_at(Point point, const std::string& first, const std::string& second);

}  // namespace marklab
