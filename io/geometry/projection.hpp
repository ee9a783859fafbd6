#pragma once

#include <span>
#include <string>

#include "core/geometry/point.hpp"

namespace marklab {

// Reference systems, through GDAL. A code is such as "EPSG:32632", a PROJ string or WKT.

inline constexpr const char* kLongitudeAndLatitude = "EPSG:4326";

bool is_geographic(const std::string& code);

/// The UTM zone of the points' middle; or if they lie beyond one, an equidistant projection about that middle.
std::string suitable_projection(std::span<const Point> points, const std::string& code);

/// To a projected system, and there to metres. Points with a missing coordinate stay as they are.
void project(std::span<Point> points, const std::string& from, const std::string& to);

/// Whether two codes put this point in the same place.
bool agree_at(Point point, const std::string& first, const std::string& second);

}  // namespace marklab
