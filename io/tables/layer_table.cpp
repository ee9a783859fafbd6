#include "io/tables/layer_table.hpp"

#include <algorithm>
#include <functional>

#include "core/base/text.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

Point centroid(const std::vector<Polygon>& polygons) {
  double area = 0;
  Point moment;
  std::optional<Point> origin;
  for (const Polygon& polygon : polygons) {
    for (const Ring& ring : polygon) {
      const double sign = (signed_area(ring) > 0) == (&ring == polygon.data()) ? 1 : -1;
      for_each_edge(ring, [&](Point a, Point b) {
        if (!origin) origin = a;
        const double triangle = sign * cross(a - *origin, b - *origin) / 2;
        area += triangle;
        moment = moment + triangle / 3 * (a - *origin + (b - *origin));
      });
    }
  }
  return origin && area > 0 ? *origin + 1 / area * moment : Point{kNaN, kNaN};
}

/// QuPath exports the regions that were drawn along with the cells that it found in them. Returns a test for such
/// regions, which are left out unless the layer has nothing else.
std::function<bool(const Feature&)> region_test(const Layer& layer) {
  const std::size_t field = std::find(layer.fields.begin(), layer.fields.end(), "objectType") - layer.fields.begin();
  const auto is_region = [field](const Feature& feature) {
    return feature.value(field) == "annotation" || feature.value(field) == "tmaCore";
  };
  const bool has_only_regions = std::all_of(layer.features.begin(), layer.features.end(), is_region);
  return [=](const Feature& feature) { return !has_only_regions && is_region(feature); };
}

}  // namespace

Rows layer_rows(const Layer& layer) {
  const auto is_region = region_test(layer);
  bool has_points = false;
  bool has_z = false;
  for (const Feature& feature : layer.features) {
    if (is_region(feature) || feature.points.empty()) continue;
    has_points = true;
    has_z = has_z || !std::isnan(feature.points[0].z);
  }
  Rows rows;
  const std::size_t axes = has_z ? 3 : 2;
  for (const std::string name : {"x", "y", "z"}) {
    const bool taken = std::any_of(layer.fields.begin(), layer.fields.end(),
                                   [&](const std::string& field) { return fold_name(field) == name; });
    if (name != "z" || has_z) rows.add_cell(taken ? "geometry." + name : name);
  }
  for (const std::string& field : layer.fields) rows.add_cell(field);
  rows.end_row(0);
  for (std::size_t k = 0; k < layer.features.size(); ++k) {
    const Feature& feature = layer.features[k];
    const bool is_shape = !feature.polygons.empty() || !feature.lines.empty();
    if (is_region(feature) ||
        (feature.points.empty() && (has_points ? is_shape : feature.polygons.empty() && is_shape)))
      continue;
    for (const Point point : feature.points.empty() ? std::vector{centroid(feature.polygons)} : feature.points) {
      for (std::size_t axis = 0; axis < axes; ++axis)
        rows.add_cell(std::isnan(point[axis]) ? "NA" : exact_number(point[axis]));
      for (const std::string& value : feature.values) rows.add_cell(value);
      rows.end_row(k + 1);
    }
  }
  return rows;
}

}  // namespace marklab
