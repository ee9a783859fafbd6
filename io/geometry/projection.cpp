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
  if (!plain.starts_with("epsg:") && !plain.starts_with("epsga:") && !plain.starts_with("crs:") &&
      !plain.starts_with("urn:ogc:def:crs:"))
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
  if (!way) fail("there is no conversion from the reference system {} to {}", quote(from), quote(to));
  for (Point& point : points) {
    const Point given = point;
    if (std::isnan(given.x + given.y)) continue;
    if (gdal.call<int>("OCTTransform", way.get(), 1, &point.x, &point.y, nullptr) == 0 ||
        !std::isfinite(point.x + point.y)) {
      fail("({:.10g}, {:.10g}) cannot be converted from {} to {}. Check {}, and that x is the longitude", given.x,
           given.y, quote(from), quote(to), spelt("crs"));
    }
  }
}

/// Returns the place in space, in metres from the earth's centre, of a longitude and a latitude of WGS 84.
Point on_the_earth(Point degrees) {
  constexpr double kEquatorialRadius = 6378137;
  constexpr double kSquaredEccentricity = 0.00669437999014;
  const double longitude = degrees.x * std::numbers::pi / 180;
  const double latitude = degrees.y * std::numbers::pi / 180;
  const double radius = kEquatorialRadius / std::sqrt(1 - kSquaredEccentricity * square(std::sin(latitude)));
  return radius * Point{std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
                        (1 - kSquaredEccentricity) * std::sin(latitude)};
}

}  // namespace

bool is_wgs84(const std::string& code) { return code.substr(0, code.find('+')) == kLongitudeAndLatitude; }

bool is_geographic(const std::string& code) {
  if (is_wgs84(code)) return true;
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
    fail("{} is not a projection. Give a projection such as a UTM zone, or {}", quote(to), spelt("project", "auto"));
  transform(points, from, to);
  const double across = units_of(to).across;
  const double up = units_of(from).up;
  for (Point& point : points) point = {across * point.x, across * point.y, up * point.z};
}

LengthUnits units_of(const std::string& code) {
  const Gdal gdal(kPurpose);
  const auto system = system_of(gdal, code);
  const auto unit = [&](const char* part) {
    return gdal.call<double>("OSRGetTargetLinearUnits", system.get(), part, nullptr);
  };
  const double across = gdal.call<int>("OSRIsProjected", system.get()) != 0 ? unit("PROJCS") : 1;
  return {across, gdal.call<int>("OSRIsCompound", system.get()) != 0 ? unit("VERT_CS") : across};
}

double worst_scale(std::span<const Point> points, const std::string& code, bool are_metres) {
  constexpr std::size_t kPointsTried = 200;  // The scale changes smoothly, so a sample finds its extremes.
  constexpr double kStep = 10;               // In metres. Over this length the earth is flat, and rounding is slight.
  const Gdal gdal(kPurpose);
  if (gdal.call<int>("OSRIsProjected", system_of(gdal, code).get()) == 0) return 1;
  std::vector<Point> placed;
  std::copy_if(points.begin(), points.end(), std::back_inserter(placed),
               [](Point point) { return !std::isnan(point.x + point.y); });
  const double unit = units_of(code).across;
  std::vector<Point> corners;
  for (std::size_t k = 0; k < placed.size(); k += placed.size() / kPointsTried + 1) {
    const Point at = (are_metres ? 1 / unit : 1) * placed[k];
    corners.insert(corners.end(), {at, at + Point{kStep / unit, 0}, at + Point{0, kStep / unit}});
  }
  transform(corners, code, kLongitudeAndLatitude);
  double worst = 1;
  for (std::size_t k = 0; k < corners.size(); k += 3) {
    const Point east = on_the_earth(corners[k + 1]) - on_the_earth(corners[k]);
    const Point north = on_the_earth(corners[k + 2]) - on_the_earth(corners[k]);
    // The true squared lengths of a step in the best and the worst direction are the eigenvalues of the dot products.
    const double middle = (squared_length(east) + squared_length(north)) / 2;
    const double reach = std::hypot((squared_length(east) - squared_length(north)) / 2, dot(east, north));
    for (const double squared : {middle - reach, middle + reach}) {
      const double scale = kStep / std::sqrt(squared);
      if (std::abs(scale - 1) > std::abs(worst - 1)) worst = scale;
    }
  }
  return worst;
}

bool agree_at(Point point, const std::string& first, const std::string& second) {
  // Two codes for one system differ only by rounding. In metres, this allows a centimetre.
  constexpr double kTolerance = 0.01;
  Point moved = point;
  transform({&moved, 1}, first, second);
  return !(std::hypot(moved.x - point.x, moved.y - point.y) > kTolerance);
}

}  // namespace marklab
