#include "io/geometry/window_file.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/geometry/vertex_table.hpp"

namespace marklab {
namespace {

/// Parsed geometry takes several times the memory of its text, so a window's file has a lower limit than a table.
constexpr std::size_t kLargestWindowFile = std::size_t{1} << 27U;

double area_of(const std::vector<Polygon>& polygons) {
  double area = 0;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon) area += (&ring == polygon.data() ? 1 : -1) * std::abs(signed_area(ring));
  }
  return area;
}

class Repairs {
 public:
  std::vector<Polygon> mend(const Polygon& polygon) {
    const auto mended = repaired(polygon);
    if (!mended) return {polygon};
    ++count_;
    before_ += area_of({polygon});
    after_ += area_of(*mended);
    return *mended;
  }

  [[nodiscard]] ReadingDoubts doubts() const {
    if (count_ == 0) return {};
    return {reading_doubt::RepairedOutlines{.count = count_, .area_before = before_, .area_after = after_}};
  }

 private:
  std::size_t count_ = 0;
  double before_ = 0;
  double after_ = 0;
};

}  // namespace

Layer read_outlines(const File& file, const std::string& encoding) {
  if (file.bytes.size() > kLargestWindowFile) fail("{} is larger than the limit of 128 MiB for a window", file.name);
  auto layers = read_layers(file, encoding);
  if (layers.empty()) return read_vertex_table(file);
  auto layer = layer_with(
      std::move(layers), [](const Feature& feature) { return !feature.polygons.empty(); }, file.name);
  if (!layer) fail("{} holds no Polygon or MultiPolygon. For lines, use {}", file.name, spelt("network"));
  return std::move(*layer);
}

WindowPolygons polygons_of(const std::vector<Feature>& features, bool repair) {
  std::vector<Polygon> polygons;
  std::vector<Ring> loose;
  Repairs repairs;
  const auto parts_of = [&](const Polygon& polygon) {
    return repair ? repairs.mend(polygon) : std::vector<Polygon>(1, polygon);
  };
  for (const Feature& feature : features) {
    for (const Polygon& polygon : feature.polygons) {
      for (Polygon& part : parts_of(polygon)) polygons.push_back(std::move(part));
    }
    for (const Ring& ring : feature.loose_rings) {
      for (const Polygon& part : parts_of({ring})) loose.insert(loose.end(), part.begin(), part.end());
    }
  }
  for (Polygon& polygon : nest_rings(loose)) polygons.push_back(std::move(polygon));
  return {std::move(polygons), repairs.doubts()};
}

Ring disc_outline(Point centre, double radius) {
  // The polygon's excess of area falls with the square of this number, and the cost of using the window rises with it.
  constexpr int kSides = 1024;
  constexpr double kHalfStep = std::numbers::pi / kSides;
  Ring ring;
  for (int k = 0; k < kSides; ++k)
    ring.push_back(centre + radius / std::cos(kHalfStep) *
                                Point{std::cos((2 * k + 1) * kHalfStep), std::sin((2 * k + 1) * kHalfStep)});
  return ring;
}

Window window_around(const std::vector<Point>& points, bool hull) {
  const Ring ring = hull ? convex_hull(points) : Box::of(points).corners();
  if (points.size() < 2 || !(signed_area(ring) > 0)) {
    fail<Untestable>("{}, so there is no area to take as the window",
                     points.size() < 2 ? "there is only one point" : "the points lie on one line");
  }
  return hull ? Window(std::vector<Polygon>{{ring}}) : Window(Box::of(points));
}

}  // namespace marklab
