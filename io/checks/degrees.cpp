#include "io/checks/degrees.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "io/checks/remedy.hpp"
#include "io/formats/gdal.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {
namespace {

/// Returns whether the origin is about at a corner or at the centre of the box, as it is in a plot or an image.
bool is_measured_from_within(const Box& box) {
  constexpr double kNearShare = 0.2;   // Of 20 uniform points, one lies this near an edge 99 times in 100.
  constexpr double kWidestPlot = 200;  // A map of the world has the origin at its centre too.
  const double near = kNearShare * box.longer_side();
  const auto has_end_near = [&](double low, double high) { return std::min(std::abs(low), std::abs(high)) <= near; };
  return (has_end_near(box.x0, box.x1) && has_end_near(box.y0, box.y1)) ||
         (length(box.centre()) <= near && box.width() <= kWidestPlot);
}

}  // namespace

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
  if (fine > 0 && away > kLikelyAway * box.longer_side()) return DegreeLikeness::kLikely;
  if (box.longer_side() <= kWidestCoarseSpan || away + box.longer_side() <= kWidestFineSpan ||
      is_measured_from_within(box))
    return DegreeLikeness::kPossible;
  return fine > 0 ? DegreeLikeness::kWideAndFine : DegreeLikeness::kWide;
}

ReadingDoubts doubts_about_degrees(DegreeLikeness likeness, const std::string& code, const ReferenceSystem& own,
                                   bool is_first, const std::string& place) {
  if (!code.empty()) {
    // Hardly any place is so near to a projection's origin that its coordinates could be degrees. Without GDAL, we
    // therefore take a named system with such small numbers for a geographic one.
    if (is_wgs84(code) || (likeness != DegreeLikeness::kImpossible && (!Gdal::is_installed() || is_geographic(code))))
      refuse_degrees(place);
    return {};
  }
  if (own.defaults_to_degrees && likeness == DegreeLikeness::kPlain)
    refuse_degrees(place + ", which as GeoJSON is in degrees unless it names a system");
  // The outline of a plot is often typed by hand, with round numbers, wherever the plot lies.
  DegreeLikeness suspect = DegreeLikeness::kPlain;
  if (own.defaults_to_degrees || own.is_of_gis_file) suspect = DegreeLikeness::kWideAndFine;
  if (own.defaults_to_degrees && is_first) suspect = DegreeLikeness::kWide;
  if (likeness < suspect) return {};
  return {reading_doubt::LooksLikeDegrees{place}};
}

ReadingDoubts doubts_about_projection(std::span<const Point> points, const std::string& code, bool was_projected,
                                      const std::string& place) {
  // National grids stay within 0.1%, and the usual maps of a whole continent within about 2%.
  constexpr double kMostDistortion = 0.02;
  if (code.empty()) return {};
  double scale = kNaN;
  try {
    scale = worst_scale(points, code, was_projected);
  } catch (const InputError&) {
    // GDAL is absent, does not know the system, or cannot place the points on the earth.
    if (code != "EPSG:3857" && code != "EPSG:3395" && code != "EPSG:900913") return {};
  }
  if (std::abs(scale - 1) <= kMostDistortion) return {};
  return {reading_doubt::DistortingProjection{
      .source = place, .scale = scale, .is_best = was_projected && code.starts_with("+proj=aeqd")}};
}

void require_one_unit(std::span<const Point> points, const std::string& code, const std::string& place) {
  constexpr double kMostRelativeGap = 1e-4;  // The two kinds of foot differ by two parts in a million.
  if (code.empty() || std::none_of(points.begin(), points.end(), [](Point point) { return std::abs(point.z) > 0; }))
    return;
  LengthUnits units{1, 1};
  try {
    units = units_of(code);
  } catch (const InputError&) {
    return;  // GDAL is absent, or does not know the system.
  }
  if (std::abs(units.up / units.across - 1) > kMostRelativeGap) {
    fail_with_remedy(
        {{"project", "auto"}},
        "{}: its reference system has heights in another unit than x and y. Bring all three to metres with {}", place,
        spelt("project", "auto"));
  }
}

void refuse_degrees(const std::string& place) {
  fail_with_remedy(
      {{"project", "auto"}},
      "{}: the coordinates are degrees of longitude and latitude, in which distances are distorted. Project them with "
      "{}, or give {} if they are lengths",
      place, spelt("project", "auto"), spelt("crs", "none"));
}

}  // namespace marklab
