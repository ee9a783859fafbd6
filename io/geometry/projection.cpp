#include "io/geometry/projection.hpp"

#include <numbers>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/gdal.hpp"

namespace marklab {
namespace {

constexpr const char* kPurpose = "working with a reference system";

/// Returns whether GDAL knows the system. Its general reader takes any text that it does not know for the name of a
/// file or an address to fetch, so that reader gets only the kinds of code for which it never does.
bool import_system(const Gdal& gdal, void* system, std::string code) {
  if (code.starts_with("+proj=")) return gdal.call<int>("OSRImportFromProj4", system, code.c_str()) == 0;
  if (char* text = code.data(); code.ends_with(']')) return gdal.call<int>("OSRImportFromWkt", system, &text) == 0;
  const std::string plain = lower(code);
  const std::size_t colon = code.find(':');
  if (colon == std::string::npos ||
      plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789:_+") != std::string::npos)
    return false;
  if (!plain.starts_with("epsg:") && !plain.starts_with("crs:") && !plain.starts_with("urn:ogc:def:crs:"))
    code = fmt::format("urn:ogc:def:crs:{}:{}", code.substr(0, colon), code.substr(colon));
  return gdal.call<int>("OSRSetFromUserInput", system, code.c_str()) == 0;
}

std::shared_ptr<void> system_of(const Gdal& gdal, const std::string& code) {
  auto system = gdal.own(gdal.call("OSRNewSpatialReference", nullptr), "OSRRelease");
  if (!import_system(gdal, system.get(), code)) {
    // GDAL's own reason tells a wrong code from an installation that cannot find its database of codes.
    fail("the reference system {} is unknown. {}Give a code such as EPSG:32632", quote(code), gdal.failure());
  }
  constexpr int kEastThenNorth = 0;
  gdal.call<void>("OSRSetAxisMappingStrategy", system.get(), kEastThenNorth);
  return system;
}

void transform(std::span<Point> points, const std::string& from, const std::string& to) {
  const Gdal gdal(kPurpose);
  const auto way =
      gdal.own(gdal.call("OCTNewCoordinateTransformation", system_of(gdal, from).get(), system_of(gdal, to).get()),
               "OCTDestroyCoordinateTransformation");
  if (!way) fail("there is no way from the reference system {} to {}", quote(from), quote(to));
  for (Point& point : points) {
    const Point given = point;
    if (std::isnan(given.x + given.y)) continue;
    if (gdal.call<int>("OCTTransform", way.get(), 1, &point.x, &point.y, nullptr) == 0 ||
        !std::isfinite(point.x + point.y)) {
      fail("({:.10g}, {:.10g}) cannot be taken from {} to {}. Check {}, and that x is the longitude", given.x, given.y,
           quote(from), quote(to), spelt("crs"));
    }
  }
}

}  // namespace

bool is_geographic(const std::string& code) {
  if (code == kLongitudeAndLatitude) return true;
  const Gdal gdal(kPurpose);
  return gdal.call<int>("OSRIsGeographic", system_of(gdal, code).get()) != 0;
}

std::string suitable_projection(std::span<const Point> points, const std::string& code) {
  constexpr std::size_t kPointsTried = 1000;  // A sample is enough to find the middle, and is quick to transform.
  constexpr double kZoneWidth = 6;            // UTM has 60 zones, each this many degrees of longitude wide.
  constexpr int kZones = 60;
  constexpr double kHighestLatitude = 80;  // UTM ends here in the south, and a little later in the north.
  std::vector<Point> places;
  for (std::size_t k = 0; k < points.size(); k += points.size() / kPointsTried + 1)
    places.push_back({points[k].x, points[k].y});
  transform(places, code, kLongitudeAndLatitude);
  std::erase_if(places, [](Point place) { return std::isnan(place.x + place.y); });
  if (places.empty()) return "EPSG:32631";  // With nothing to project, any zone will do.
  // Longitudes are taken within 180° of the first point, so that the date line does not part the points.
  for (Point& place : places) place.x = places[0].x + std::remainder(place.x - places[0].x, 360);
  const Box box = Box::of(places);
  const double longitude = std::remainder(box.centre().x, 360);
  if (box.width() > kZoneWidth || std::abs(box.centre().y) > kHighestLatitude)
    return fmt::format("+proj=aeqd +lat_0={:.2f} +lon_0={:.2f} +datum=WGS84", box.centre().y, longitude);
  // The EPSG code of a UTM zone is 326 in the north, or 327 in the south, followed by the zone's number.
  return fmt::format("EPSG:{}{:02}", box.centre().y >= 0 ? 326 : 327,
                     std::min(kZones, static_cast<int>((longitude + 180) / kZoneWidth) + 1));
}

void project(std::span<Point> points, const std::string& from, const std::string& to) {
  const Gdal gdal(kPurpose);
  const auto target = system_of(gdal, to);
  if (gdal.call<int>("OSRIsProjected", target.get()) == 0)
    fail("{} is no projection. Give one such as a UTM zone, or {}", quote(to), spelt("project", "auto"));
  transform(points, from, to);
  const auto metres = gdal.call<double>("OSRGetLinearUnits", target.get(), nullptr);
  for (Point& point : points) point = {metres * point.x, metres * point.y, point.z};
}

bool agree_at(Point point, const std::string& first, const std::string& second) {
  // Two codes for one system differ only by rounding. In metres, this allows a centimetre.
  constexpr double kTolerance = 0.01;
  Point moved = point;
  transform({&moved, 1}, first, second);
  return !(std::hypot(moved.x - point.x, moved.y - point.y) > kTolerance);
}

}  // namespace marklab
