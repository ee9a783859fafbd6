#include "io/geometry/georeference.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/degrees.hpp"
#include "io/formats/gdal.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {
namespace {

std::string tidy_code(const std::string& code) {
  if (lower(code) == "auto" || lower(code) == "none") return lower(code);
  if (lower(code).starts_with("epsg:")) return "EPSG:" + code.substr(5);
  return parse_number(code) ? "EPSG:" + code : code;
}

}  // namespace

Georeference::Georeference(const std::string& crs, const std::string& project)
    : crs_(tidy_code(crs)), target_(tidy_code(project)) {
  if (crs_ == "none" && projects()) fail("{} says that there is nothing to project", spelt("crs", "none"));
  if (!crs_.empty() && crs_ != "none" && (projects() || Gdal::is_installed()))
    at_place(spelt("crs"), [&] { return is_geographic(crs_); });
}

ReadingDoubts Georeference::convert(std::span<Point> points, const ReferenceSystem& own, const std::string& place) {
  if (crs_ == "none") return {};
  const DegreeLikeness likeness = degree_likeness(points);
  const bool is_geojson_in_degrees = own.defaults_to_degrees && likeness >= DegreeLikeness::kWideAndFine;
  std::string code = !own.code.empty() ? own.code : first_code_.value_or(crs_);
  if (own.code.empty() && first_code_ && is_geojson_in_degrees && !code.empty() && !is_geographic(code))
    code = kLongitudeAndLatitude;
  ReadingDoubts doubts;
  if (!projects()) {
    doubts = doubts_about_degrees(likeness, code, own, !first_code_, place);
    require_one_unit(points, code, place);
    if (first_code_ && !first_code_->empty() && code != *first_code_ && !points.empty() &&
        !agree_at(points[0], code, *first_code_)) {
      fail("{} is in the reference system {}, and the points in {}. Convert both to one system with {}", place,
           quote(code), quote(*first_code_), spelt("project", "auto"));
    }
  } else {
    if (code.empty() && likeness == DegreeLikeness::kImpossible)
      fail("{}: the coordinates are not degrees, so give their reference system with {}", place, spelt("crs", "CODE"));
    if (code.empty()) code = kLongitudeAndLatitude;
    at_place(place, [&] {
      if (target_ == "auto") target_ = suitable_projection(points, code);
      project(points, code, target_);
    });
  }
  if (!first_code_) {
    append(doubts, doubts_about_projection(points, projects() ? target_ : code, projects(), place));
    first_code_ = code;
  }
  return doubts;
}

}  // namespace marklab
