#include "io/checks/degrees.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "io/formats/gdal.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {

DegreeLikeness degree_likeness(std::span<const Point> points) {
  // A thousandth of a degree is about 100 m, so degrees need more than three decimals, and lengths seldom have them.
  constexpr double kThousandths = 1000;
  constexpr double kRoundingError = 1e-6;
  // A study area spans few degrees. Coordinates with few decimals must span still less to be plainly degrees.
  constexpr double kWidestFineSpan = 2;
  constexpr double kWidestCoarseSpan = 0.1;
  // Lengths are measured from a corner or the centre of the plot, and degrees from far away. The first two numbers are
  // distances from the origin in multiples of the span, and the third is in degrees.
  constexpr double kPlainlyAway = 10;
  constexpr double kLikelyAway = 2;
  constexpr double kLeastDegreesAway = 1;

  Box box;
  // This balance is positive if most points have more than three decimals.
  std::ptrdiff_t fine = 0;
  for (const Point point : points) {
    if (std::isnan(point.x + point.y)) continue;
    box.extend({point.x, point.y});
    fine += std::abs(std::remainder(kThousandths * point.x, 1)) + std::abs(std::remainder(kThousandths * point.y, 1)) >
                    kRoundingError
                ? 1
                : -1;
  }
  if (box.x0 > box.x1) return DegreeLikeness::kPossible;
  const auto [lesser, greater] = std::minmax({std::max(-box.x0, box.x1), std::max(-box.y0, box.y1)});
  if (lesser > 90 || greater > 360) return DegreeLikeness::kImpossible;
  const double away = std::sqrt(box.squared_gap(Box::around({}, 0)));
  if (box.longer_side() <= (fine > 0 ? kWidestFineSpan : kWidestCoarseSpan) &&
      away > kPlainlyAway * box.longer_side() && away > kLeastDegreesAway)
    return DegreeLikeness::kPlain;
  return fine > 0 && away > kLikelyAway * box.longer_side() ? DegreeLikeness::kLikely : DegreeLikeness::kPossible;
}

ReadingDoubts doubts_about_degrees(DegreeLikeness likeness, const std::string& code, bool defaults_to_degrees,
                                   const std::string& place) {
  if (!code.empty()) {
    // Hardly any place is so near to a projection's origin that its coordinates could be degrees. Without GDAL, we
    // therefore take a named system with such small numbers for a geographic one.
    if (code == kLongitudeAndLatitude ||
        (likeness != DegreeLikeness::kImpossible && (!Gdal::is_installed() || is_geographic(code))))
      refuse_degrees(place);
  } else if (defaults_to_degrees && likeness == DegreeLikeness::kPlain) {
    refuse_degrees(place + ", which as GeoJSON is in degrees unless it names a system");
  } else if (likeness >= (defaults_to_degrees ? DegreeLikeness::kLikely : DegreeLikeness::kPlain)) {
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
