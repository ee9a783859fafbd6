#include "present/pages/space_drawing.hpp"

#include <set>

#include "core/space/network/network.hpp"
#include "core/space/plane/window.hpp"

namespace marklab {
namespace {

// A vertex closer than this many pixels to the last one drawn would not show, and would only make the file larger.
constexpr double kLeastVertexGap = 0.6;

// A network with more lines than this is drawn with a thin pen, or its lines would merge. The widths are in half
// pixels.
constexpr std::size_t kMostThickLines = 5000;
constexpr double kThickNetworkPen = 1.4;
constexpr double kThinNetworkPen = 0.4;

// A map has a margin of this share of the space's longer side, so that points on the boundary stay clear of the frame.
constexpr double kMapMargin = 0.025;

// A map is higher than a usual panel, so that a square window fills most of the panel's width.
constexpr double kMapHeight = 350;

// A network or a box has no area to compare with its bounding box. A larger share here gives larger symbols.
constexpr double kShareWithoutArea = 0.5;

void draw_rings(Plot& plot, const std::vector<Ring>& rings, bool mask) {
  std::string path;
  for (const Ring& ring : rings) {
    Point last{kInfinity, kInfinity};
    for (const Point vertex : ring) {
      const Point p = plot.to_pixels(vertex);
      if (length(p - last) < kLeastVertexGap) continue;
      path += fmt::format("{}{:.1f} {:.1f}", std::isinf(last.x) ? 'M' : 'L', p.x, p.y);
      last = p;
    }
    path += 'z';
  }
  const Box& area = plot.area();
  if (mask) {
    plot.draw(fmt::format(R"(<path d="M{0:.1f} {1:.1f}H{2:.1f}V{3:.1f}H{0:.1f}z{4}" fill="#fff" fill-rule="evenodd"/>)",
                          area.x0, area.y0, area.x1, area.y1, path));
  }
  plot.draw(fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="0.7"/>)", path, colour::kInk));
}

/// A city's streets have far more segments than a panel can show. So the ends of the segments are rounded to half
/// pixels, and each distinct line is drawn once.
void draw_lines(Plot& plot, const Graph& graph) {
  std::set<std::pair<Point, Point>> lines;
  const auto on_lattice = [&](Point place) {
    const Point pixel = plot.to_pixels(place);
    return Point{std::round(2 * pixel.x), std::round(2 * pixel.y)};
  };
  for (std::size_t edge = 0; edge < graph.edges().size(); ++edge) {
    const Segment line = graph.segment(edge);
    if (on_lattice(line.from) != on_lattice(line.to)) lines.emplace(on_lattice(line.from), on_lattice(line.to));
  }
  std::string path;
  Point pen;
  for (const auto& [from, to] : lines) {
    path += fmt::format("m{} {} {} {}", from.x - pen.x, from.y - pen.y, to.x - from.x, to.y - from.y);
    pen = to;
  }
  plot.draw(fmt::format(
      R"svg(<path transform="scale(.5)" d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round"/>)svg",
      path, colour::kGrey, lines.size() > kMostThickLines ? kThinNetworkPen : kThickNetworkPen));
}

}  // namespace

Plot spatial_plot(const Dataset& data, const std::string& title) {
  const Box& window = data.pattern.space->box();
  const Box box = window.grown(kMapMargin * window.longer_side());
  return {title,
          {data.x_name, box.x0, box.x1},
          {data.y_name, box.y0, box.y1},
          {.height = kMapHeight, .equal_scales = true}};
}

void draw_space(Plot& plot, const Space& space, bool mask) {
  if (const auto* network = dynamic_cast<const Network*>(&space)) return draw_lines(plot, network->graph());
  const auto* window = dynamic_cast<const Window*>(&space);
  draw_rings(plot, window != nullptr ? window->outline().rings() : std::vector<Ring>(1, space.box().corners()), mask);
}

std::optional<Dataset> front_view(const Dataset& data) {
  const Box& box = data.pattern.space->box();
  if (box.depth() == 0) return std::nullopt;
  Dataset view{.pattern = {std::make_shared<Window>(Box{box.x0, box.x1, box.z0, box.z1})},
               .x_name = data.x_name,
               .y_name = data.z_name};
  for (const Point point : data.pattern.points) view.pattern.points.push_back({point.x, point.z});
  return view;
}

double drawn_share(const Space& space) {
  return space.kind().dimension == 2 ? space.size() / space.box().area() : kShareWithoutArea;
}

}  // namespace marklab
