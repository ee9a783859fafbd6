#include "io/checks/degrees.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "io/formats/gdal.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {

Likeness likeness_of(std::span<const Point> points) {
  Box box;
  std::ptrdiff_t fine = 0;  // Those with more than three decimals, less the others.
  for (const Point point : points) {
    if (std::isnan(point.x + point.y)) continue;
    box.extend({point.x, point.y});
    fine += std::abs(std::remainder(1000 * point.x, 1)) + std::abs(std::remainder(1000 * point.y, 1)) > 1e-6 ? 1 : -1;
  }
  if (box.x0 > box.x1) return Likeness::kPossible;
  const auto [lesser, greater] = std::minmax({std::max(-box.x0, box.x1), std::max(-box.y0, box.y1)});
  if (lesser > 90 || greater > 360) return Likeness::kImpossible;
  // Lengths are measured from a corner or the centre of the plot, and degrees from far away.
  const double away = std::sqrt(box.squared_gap(Box::around({}, 0)));
  if (box.longer_side() <= (fine > 0 ? 2 : 0.1) && away > 10 * box.longer_side() && away > 1) return Likeness::kPlain;
  return fine > 0 && away > 2 * box.longer_side() ? Likeness::kLikely : Likeness::kPossible;
}

ReadingDoubts doubts_about_degrees(Likeness likeness, const std::string& code, bool defaults_to_degrees,
                                   const std::string& place) {
  if (!code.empty()) {
    // Hardly any place is this near to a projection's origin, so that will do without GDAL.
    if (code == kLongitudeAndLatitude ||
        (likeness != Likeness::kImpossible && (!Gdal::is_installed() || is_geographic(code))))
      refuse_degrees(place);
  } else if (defaults_to_degrees && likeness == Likeness::kPlain) {
    refuse_degrees(place + ", which as GeoJSON is in degrees unless it names a system");
  } else if (likeness >= (defaults_to_degrees ? Likeness::kLikely : Likeness::kPlain)) {
    return {reading_doubt::LooksLikeDegrees{place}};
  }
  return {};
}

ReadingDoubts doubts_about_projection(const std::string& code, const std::string& place) {
  if (code != "EPSG:3857" && code != "EPSG:3395" && code != "EPSG:900913") return {};
  return {reading_doubt::MercatorProjection{place}};
}

void refuse_degrees(const std::string& place) {
  fail(
      "{}: the coordinates are longitude and latitude, in which distances are distorted. Project them with {}, or give "
      "{} if they are lengths",
      place, spelt("project", "auto"), spelt("crs", "none"));
}

}  // namespace marklab
