#include "core/space/space.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

template <class Value>
void require_offered(const Space& space, const char* option, Value value, const std::vector<Value>& offered) {
  if (std::count(offered.begin(), offered.end(), value) > 0) return;
  std::vector<std::string> names;
  names.reserve(offered.size());
  for (const Value each : offered) names.push_back(name_of(each));
  fail("{} {} makes no sense for a {}. Use {}", option, quote(name_of(value)), space.kind().name, join(names, " or "));
}

}  // namespace

std::vector<double> Space::voronoi_intensity(std::span<const Point>, std::span<const Point>, const IntensitySettings&,
                                             const RandomStream&) const {
  fail("a {} has no Voronoi estimate of the intensity", kind().name);
}

Settings settings_in(const Space& space, Settings settings) {
  const bool counts_pairs = settings.function != Function::kMarkCorrelation;
  if (settings.function == Function::kK) settings.pairs.smoothing = Smoothing::kCumulative;
  const SpaceKind& kind = space.kind();
  IntensitySettings& intensity = settings.intensity;
  if (!settings.pairs.correction)
    settings.pairs.correction = counts_pairs ? kind.count_correction : kind.corrections[0];
  if (settings.as_revision_2 && intensity.rule && !settings.normalisation)
    settings.normalisation = Normalisation::kLocal;
  if (!intensity.rule) intensity.rule = kind.bandwidth_rules[0];
  // The global normalisation makes its own estimate of the intensity, and would ignore one that the user has chosen.
  const bool is_chosen = intensity.method != IntensityMethod::kKernel || intensity.rule != kind.bandwidth_rules[0] ||
                         intensity.leave_one_out || intensity.edge != IntensitySettings().edge;
  if (!settings.normalisation) settings.normalisation = is_chosen ? Normalisation::kLocal : Normalisation::kGlobal;
  require_offered(space, "the correction", *settings.pairs.correction, kind.corrections);
  require_offered(space, "the intensity", intensity.method, kind.intensity_methods);
  require_offered(space, "the intensity_edge", intensity.edge, kind.intensity_edges);
  require_offered(space, "the intensity_bandwidth", *intensity.rule, kind.bandwidth_rules);
  return settings;
}

std::vector<std::string> axis_names(std::size_t axes) {
  std::vector<std::string> names{"x", "y", "z"};
  names.resize(axes);
  return names;
}

double scott_rule(const std::vector<Point>& points, std::size_t axes) {
  double product = 1;
  std::vector<double> values(points.size());
  for (std::size_t axis = 0; axis < axes; ++axis) {
    std::transform(points.begin(), points.end(), values.begin(), [&](Point p) { return p[axis]; });
    product *= variance(values);
  }
  const auto count = static_cast<double>(axes);
  return std::pow(product, 0.5 / count) * std::pow(static_cast<double>(points.size()), -1 / (count + 4));
}

Grid map_grid(const Box& box, std::size_t cells) {
  const double side = box.longer_side() / static_cast<double>(cells);
  const double columns = std::max(1.0, std::ceil(box.width() / side - 1e-9));
  const double rows = std::max(1.0, std::ceil(box.height() / side - 1e-9));
  const double layers = std::ceil(box.depth() / side - 1e-9);
  return {{box.x0, box.x0 + columns * side, box.y0, box.y0 + rows * side, box.z0, box.z0 + layers * side},
          static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows),
          static_cast<std::size_t>(std::max(1.0, layers))};
}

}  // namespace marklab
