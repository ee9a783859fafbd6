#include "io/geometry/georeference.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/gdal.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {
namespace {

std::string tidy_code(const std::string& code) {
  if (lower(code) == "auto" || lower(code) == "none") return lower(code);
  if (lower(code).starts_with("epsg:")) return "EPSG:" + code.substr(5);
  return parse_number(code) ? "EPSG:" + code : code;
}

/// How much coordinates look like longitude and latitude.
enum class Likeness { kImpossible, kPossible, kLikely, kPlain };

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

void check_flat(Likeness likeness, const std::string& code, bool defaults_to_degrees, const std::string& place,
                std::vector<std::string>& notes) {
  if (!code.empty()) {
    // Hardly any place is this near to a projection's origin, so that will do without GDAL.
    if (code == kLongitudeAndLatitude ||
        (likeness != Likeness::kImpossible && (!Gdal::is_installed() || is_geographic(code))))
      refuse_degrees(place);
  } else if (defaults_to_degrees && likeness == Likeness::kPlain) {
    refuse_degrees(place + ", which as GeoJSON is in degrees unless it names a system");
  } else if (likeness >= (defaults_to_degrees ? Likeness::kLikely : Likeness::kPlain)) {
    notes.push_back(
        fmt::format("{}: the coordinates look like degrees of longitude and latitude, and were read as lengths. Give "
                    "{} if they are degrees, or else {}.",
                    place, spelt("project", "auto"), spelt("crs", "none")));
  }
}

}  // namespace

void refuse_degrees(const std::string& place) {
  fail(
      "{}: the coordinates are longitude and latitude, in which distances are distorted. Project them with {}, or give "
      "{} if they are lengths",
      place, spelt("project", "auto"), spelt("crs", "none"));
}

Georeference::Georeference(const std::string& crs, const std::string& project)
    : crs_(tidy_code(crs)), target_(tidy_code(project)) {
  if (crs_ == "none" && projects()) fail("{} says that there is nothing to project", spelt("crs", "none"));
  if (!crs_.empty() && crs_ != "none" && (projects() || Gdal::is_installed()))
    at_place(spelt("crs"), [&] { return is_geographic(crs_); });
}

void Georeference::convert(std::span<Point> points, const ReferenceSystem& own, const std::string& place,
                           std::vector<std::string>& notes) {
  if (crs_ == "none") return;
  const Likeness likeness = likeness_of(points);
  const bool plain_geojson = own.defaults_to_degrees && likeness >= Likeness::kLikely;
  std::string code = !own.code.empty() ? own.code : first_.value_or(crs_);
  if (own.code.empty() && first_ && plain_geojson && !code.empty() && !is_geographic(code))
    code = kLongitudeAndLatitude;
  if (!projects()) {
    check_flat(likeness, code, own.defaults_to_degrees, place, notes);
    if (first_ && !first_->empty() && code != *first_ && !points.empty() && !agree_at(points[0], code, *first_)) {
      fail("{} is in the reference system {}, and the points in {}. Bring them into one with {}", place, quote(code),
           quote(*first_), spelt("project", "auto"));
    }
  } else {
    if (code.empty() && likeness == Likeness::kImpossible)
      fail("{}: the coordinates are no degrees, so say what they are with {}", place, spelt("crs", "CODE"));
    if (code.empty()) code = kLongitudeAndLatitude;
    at_place(place, [&] {
      if (target_ == "auto") target_ = suitable_projection(points, code);
      project(points, code, target_);
    });
  }
  const std::string& used = projects() ? target_ : code;
  if (!first_ && (used == "EPSG:3857" || used == "EPSG:3395" || used == "EPSG:900913")) {
    notes.push_back(
        fmt::format("{}: Mercator's projection stretches lengths, at 45° of latitude by 40%. For true metres, give {}.",
                    place, spelt("project", "auto")));
  }
  if (!first_) first_ = code;
}

}  // namespace marklab
