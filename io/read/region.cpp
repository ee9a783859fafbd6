#include "io/read/region.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/space/box/cuboid.hpp"
#include "io/read/network_file.hpp"
#include "io/read/window_file.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

/// Nothing unless the text is a list of numbers.
std::vector<double> limits_in(std::string_view text, double scale) {
  std::vector<double> limits;
  for (const std::string& part : split(text, ',')) {
    const auto limit = parse_number(trim(part));
    if (!limit) return {};
    limits.push_back(scale * *limit);
  }
  return limits;
}

Region window_region(const RegionOptions& options, const FileReader& read) {
  const std::string& text = options.window;
  if (!options.rings.empty()) {
    if (!text.empty()) fail("give either a window or its rings, not both");
    auto rings = options.rings;
    for (Ring& ring : rings) {
      for (Point& vertex : ring) vertex = options.scale * vertex;
    }
    return {std::make_shared<Window>(nest_rings(rings))};
  }
  if (text.empty() || text == "bbox" || text == "hull") {
    if (options.scale != 1 && !text.empty())
      fail("a window scale is for a rectangle or a polygon. bbox and hull are in the points' units already");
    return {nullptr, text};
  }
  const auto limits = limits_in(text, options.scale);
  if (limits.empty()) return {std::make_shared<Window>(read_window(read(text), options.scale))};
  if (limits.size() == 6)
    return {std::make_shared<Cuboid>(Box{limits[0], limits[1], limits[2], limits[3], limits[4], limits[5]})};
  if (limits.size() != 4) fail("the window {} needs four numbers: X0,X1,Y0,Y1, or six for a box", quote(text));
  return {std::make_shared<Window>(Box{limits[0], limits[1], limits[2], limits[3]})};
}

Region network_region(const RegionOptions& options, const FileReader& read) {
  if (!options.segments.empty() && !options.network.empty()) fail("give either a network or its segments, not both");
  auto segments = options.network.empty() ? options.segments : read_segments(read(options.network));
  for (Segment& segment : segments) segment = {options.scale * segment.from, options.scale * segment.to};
  const auto make = [&] { return std::make_shared<Network>(segments, options.snap, options.join_crossings); };
  Region region{options.network.empty() ? make() : at_place(options.network, make)};
  if (const auto points =
          std::count_if(segments.begin(), segments.end(), [](const Segment& each) { return each.from == each.to; });
      points > 0) {
    region.notes.push_back(
        fmt::format("The network has {} of no length, which count for nothing.", counted(points, "segment")));
  }
  return region;
}

}  // namespace

Region read_region(const RegionOptions& options, const FileReader& fetch) {
  const FileReader read = fetch ? fetch : [](const std::string& path) { return read_file(path); };
  if (options.network.empty() && options.segments.empty()) {
    if (options.snap || options.join_crossings)
      fail("{} is for a network. Give one with {}", spelt(options.snap ? "snap" : "join_crossings"), spelt("network"));
    return at_place(spelt("window"), [&] { return window_region(options, read); });
  }
  if (!options.window.empty() || !options.rings.empty()) {
    fail("{} takes the place of {}: the points lie on the lines, and not in an area. Give one of them",
         spelt("network"), spelt("window"));
  }
  return at_place(spelt("network"), [&] { return network_region(options, read); });
}

SpacePtr Region::around(const std::vector<Point>& points, std::size_t axes, const std::string& source) const {
  if (axes == 3 && (space ? space->kind().axes != 3 : rule != "bbox")) {
    fail("{}: points with a third coordinate need a box: {}, or bbox", source, spelt("window", "X0,X1,Y0,Y1,Z0,Z1"));
  }
  if (space && space->kind().axes > axes)
    fail("{}: a box needs a third coordinate. Name its column with {}", source, spelt("z"));
  if (space) return space;
  try {
    if (axes == 3) return std::make_shared<Cuboid>(Box::of(points));
  } catch (const InputError& error) {
    fail<Untestable>("{}: {}", source, error.what());
  }
  if (!rule.empty()) return std::make_shared<Window>(window_around(points, rule == "hull"));
  fail(
      "{}: the window is needed, as the region in which points were looked for. They span {}. Give {}, or a polygon "
      "file (GeoJSON, WKT or a table of vertices), or bbox or hull to take it from the points",
      source, describe_extent(Box::of(points)), spelt("window", "X0,X1,Y0,Y1"));
}

std::string describe_extent(const Box& box) {
  return fmt::format("x from {:.10g} to {:.10g} and y from {:.10g} to {:.10g}", box.x0, box.x1, box.y0, box.y1) +
         (box.z0 != 0 || box.z1 != 0 ? fmt::format(", and z from {:.10g} to {:.10g}", box.z0, box.z1) : "");
}

}  // namespace marklab
