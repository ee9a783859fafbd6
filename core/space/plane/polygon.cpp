#include "core/space/plane/polygon.hpp"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <numeric>
#include <string>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/space/tolerances.hpp"

namespace marklab {
namespace {

/// Owns one GEOS context, and converts rings and polygons to and from its geometries.
class Geos {
 public:
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

  Geos() : context_(GEOS_init_r()) {}
  ~Geos() { GEOS_finish_r(context_); }
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;

  [[nodiscard]] Geometry any_polygon(const Polygon& polygon) const {
    std::vector<Geometry> owned;
    for (const Ring& vertices : polygon) owned.push_back(ring(vertices));
    auto rings = release(owned);
    return own(GEOSGeom_createPolygon_r(context_, rings[0], rings.data() + 1, rings.size() - 1));
  }

  [[nodiscard]] Geometry mended(const Polygon& polygon) const {
    const auto destroy = [this](GEOSMakeValidParams* made) { GEOSMakeValidParams_destroy_r(context_, made); };
    const std::unique_ptr<GEOSMakeValidParams, decltype(destroy)> method(GEOSMakeValidParams_create_r(context_),
                                                                         destroy);
    GEOSMakeValidParams_setMethod_r(context_, method.get(), GEOS_MAKE_VALID_STRUCTURE);
    GEOSMakeValidParams_setKeepCollapsed_r(context_, method.get(), 0);
    Geometry result = own(GEOSMakeValidWithParams_r(context_, any_polygon(polygon).get(), method.get()));
    return GEOSisEmpty_r(context_, result.get()) == 0 ? std::move(result) : own(nullptr);
  }

  [[nodiscard]] Geometry valid_polygon(const Polygon& polygon) const {
    Geometry result = any_polygon(polygon);
    char* reason = nullptr;
    GEOSGeometry* place = nullptr;
    // Outlines that were traced from images have rings that touch themselves at a corner. These are allowed, because
    // the area that they enclose is unambiguous.
    const char valid =
        GEOSisValidDetail_r(context_, result.get(), GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE, &reason, &place);
    if (valid == 1) return result;
    const std::string cause = lower(reason != nullptr ? reason : "unknown fault");
    GEOSFree_r(context_, reason);
    const Geometry location = own(place);
    Point at;
    GEOSGeomGetX_r(context_, location.get(), &at.x);
    GEOSGeomGetY_r(context_, location.get(), &at.y);
    fail<InvalidPolygon>(
        "the polygon {} at ({:.10g}, {:.10g}). List the vertices in their order along the boundary, with holes inside",
        cause.find("intersection") != std::string::npos ? "crosses itself (self-intersection)"
                                                        : "is not valid (" + cause + ")",
        at.x, at.y);
  }

  [[nodiscard]] Geometry merge(std::vector<Geometry> parts) const {
    if (parts.size() == 1) return std::move(parts[0]);
    auto raw = release(parts);
    const Geometry all = own(GEOSGeom_createCollection_r(context_, GEOS_GEOMETRYCOLLECTION, raw.data(), raw.size()));
    return own(GEOSUnaryUnion_r(context_, all.get()));
  }

  [[nodiscard]] bool covers(const Geometry& outer, const Geometry& inner) const {
    return GEOSCovers_r(context_, outer.get(), inner.get()) == 1;
  }

  [[nodiscard]] std::vector<Ring> rings(const Geometry& geometry) const {
    std::vector<Ring> result;
    for (int part = 0; part < GEOSGetNumGeometries_r(context_, geometry.get()); ++part) {
      const GEOSGeometry* polygon = GEOSGetGeometryN_r(context_, geometry.get(), part);
      result.push_back(vertices(GEOSGetExteriorRing_r(context_, polygon), true));
      for (int hole = 0; hole < GEOSGetNumInteriorRings_r(context_, polygon); ++hole) {
        result.push_back(vertices(GEOSGetInteriorRingN_r(context_, polygon, hole), false));
      }
    }
    return result;
  }

 private:
  [[nodiscard]] Geometry own(GEOSGeometry* geometry) const {
    if (geometry == nullptr) fail("the polygon encloses no area that can be worked out. Repair it in a GIS");
    return {geometry, {context_}};
  }

  static std::vector<GEOSGeometry*> release(std::vector<Geometry>& owned) {
    std::vector<GEOSGeometry*> raw(owned.size());
    std::transform(owned.begin(), owned.end(), raw.begin(), [](Geometry& geometry) { return geometry.release(); });
    return raw;
  }

  [[nodiscard]] Geometry ring(Ring points) const {
    for (const Point p : points) {
      if (!(std::abs(p.x) < kLargestCoordinate && std::abs(p.y) < kLargestCoordinate))
        fail("the vertex ({}, {}) is beyond 1e15", p.x, p.y);
    }
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (!points.empty() && points.front() != points.back()) points.push_back(points.front());
    if (points.size() < 4) fail("a ring of the polygon has fewer than three different vertices");
    GEOSCoordSequence* sequence = GEOSCoordSeq_create_r(context_, points.size(), 2);
    for (std::size_t k = 0; k < points.size(); ++k) {
      GEOSCoordSeq_setXY_r(context_, sequence, k, points[k].x, points[k].y);
    }
    return own(GEOSGeom_createLinearRing_r(context_, sequence));
  }

  [[nodiscard]] Ring vertices(const GEOSGeometry* ring, bool anticlockwise) const {
    const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(context_, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(context_, sequence, &size);
    Ring points(size - 1);
    for (unsigned k = 0; k + 1 < size; ++k) GEOSCoordSeq_getXY_r(context_, sequence, k, &points[k].x, &points[k].y);
    if ((signed_area(points) > 0) != anticlockwise) std::reverse(points.begin(), points.end());
    // The ring starts at its least vertex, so that every way of writing it leads to the same rounding.
    std::rotate(points.begin(), std::min_element(points.begin(), points.end()), points.end());
    return points;
  }

  GEOSContextHandle_t context_;
};

}  // namespace

std::vector<Ring> tidy_union(const std::vector<Polygon>& polygons) {
  std::size_t vertices = 0;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon) vertices += ring.size();
  }
  if (vertices > kMostVertices) fail("the window has more than {} vertices. Simplify it", kMostVertices);
  const Geos geos;
  std::vector<Geos::Geometry> parts;
  for (const Polygon& polygon : polygons) {
    if (!polygon.empty()) parts.push_back(geos.valid_polygon(polygon));
  }
  if (parts.empty()) fail("there is no polygon");
  return geos.rings(geos.merge(std::move(parts)));
}

std::optional<std::vector<Polygon>> repaired(const Polygon& polygon) {
  const Geos geos;
  try {
    if (!polygon.empty()) static_cast<void>(geos.valid_polygon(polygon));
    return std::nullopt;
  } catch (const InvalidPolygon&) {
    std::vector<Polygon> parts;
    for (Ring& ring : geos.rings(geos.mended(polygon))) {
      if (parts.empty() || signed_area(ring) > 0) parts.emplace_back();
      parts.back().push_back(std::move(ring));
    }
    return parts;
  }
}

std::vector<Polygon> nest_rings(const std::vector<Ring>& rings) {
  // Each ring is compared with the larger rings, so the time grows as the square of their number.
  constexpr std::size_t kMostRings = 20'000;
  if (rings.size() > kMostRings) fail("the window has more than {} rings. Simplify it", kMostRings);
  struct Placed {
    Geos::Geometry shape;
    Box box;
    std::size_t polygon;
    bool hole;
  };
  std::vector<std::pair<double, std::size_t>> largest_first;
  for (std::size_t k = 0; k < rings.size(); ++k) largest_first.emplace_back(-std::abs(signed_area(rings[k])), k);
  const Geos geos;
  std::vector<Geos::Geometry> shapes;
  shapes.reserve(rings.size());
  for (const Ring& ring : rings) shapes.push_back(geos.valid_polygon({ring}));
  std::sort(largest_first.begin(), largest_first.end());

  std::vector<Placed> placed;
  std::vector<Polygon> polygons;
  for (const auto& entry : largest_first) {
    const std::size_t k = entry.second;
    const Box box = Box::of(rings[k]);
    const auto parent = std::find_if(placed.rbegin(), placed.rend(), [&](const Placed& other) {
      return other.box.meets(box) && geos.covers(other.shape, shapes[k]);
    });
    const bool hole = parent != placed.rend() && !parent->hole;
    if (!hole) polygons.emplace_back();
    const std::size_t polygon = hole ? parent->polygon : polygons.size() - 1;
    polygons[polygon].push_back(rings[k]);
    placed.push_back({.shape = std::move(shapes[k]), .box = box, .polygon = polygon, .hole = hole});
  }
  return polygons;
}

// This is the method of rotating calipers.
double convex_diameter(const Ring& hull) {
  double longest = 0;
  std::size_t far = 1;
  const auto vertex = [&](std::size_t k) { return hull[k % hull.size()]; };
  for (std::size_t k = 0; k < hull.size(); ++k) {
    far = std::max(far, k + 1);
    while (far < k + hull.size() && cross(vertex(k + 1) - vertex(k), vertex(far + 1) - vertex(far)) > 0) ++far;
    for (const Point end : {vertex(far), vertex(far + 1)}) {
      longest = std::max({longest, length(end - vertex(k)), length(end - vertex(k + 1))});
    }
  }
  return longest;
}

// This is Andrew's monotone chain, which builds the lower half of the hull and then the upper half.
Ring convex_hull(std::vector<Point> points) {
  std::sort(points.begin(), points.end());
  Ring hull;
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    const std::size_t start = hull.size();
    for (const Point p : points) {
      while (hull.size() >= start + 2 && cross(hull.back() - hull.end()[-2], p - hull.back()) <= 0) hull.pop_back();
      hull.push_back(p);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

}  // namespace marklab
