#include "core/points/nearest_functions.hpp"

#include <bit>
#include <numbers>

#include "core/base/memory.hpp"
#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

// The grid of test locations has this many cells along each side. That in the plane is spatstat's. Both are multiples
// of the kernels' widest vector.
constexpr std::size_t kLocationsAlongPlane = 128;
constexpr std::size_t kLocationsAlongBox = 32;

/// J is undefined where fewer than this share of the test locations have no point within r.
constexpr double kLeastEmptyShare = 0.01;

/// The search for a nearest point starts with the radius that holds this many points on average. It then has to go on
/// for one random point in twenty.
constexpr double kFirstNeighbours = 3;

/// Searching from one test location costs about as much as measuring this share of a point's distances to the grid.
constexpr double kCostOfOneSearch = 0.5;

double radius_holding(double neighbours, const Space& space, std::size_t points) {
  const double size = neighbours * space.size() / static_cast<double>(points) / std::numbers::pi;
  return space.kind().axes == 3 ? std::cbrt(0.75 * size) : std::sqrt(size);
}

/// Returns the first step at which a place has a point within r, or `end` if that is earlier. The search starts at
/// `reach`, and passes over `ignored` of the points that lie at the place itself.
std::size_t stop_of(const PairScan& points, Point place, std::size_t end, std::size_t ignored, double reach,
                    const DistanceSteps& steps, NearPoints& near) {
  if (end == 0) return 0;
  for (const double longest = steps.reach(end - 1);; reach *= 2) {
    near.size = 0;
    points.find(place, std::min(reach, longest), near);
    if (near.size > ignored) break;
    if (reach >= longest) return end;
  }
  double least = kInfinity;
  std::size_t at_place = 0;
  for (std::size_t k = 0; k < near.size; ++k) {
    const double squared = squared_length(near.step(k));
    at_place += squared == 0 ? 1 : 0;
    least = std::min(least, squared == 0 ? kInfinity : squared);
  }
  return at_place > ignored ? 0 : std::min(end, steps.first_within(std::sqrt(least)));
}

/// Returns, at each step, the total of the values at the later steps.
std::vector<double> totals_after(const std::vector<double>& by_step) {
  std::vector<double> totals(by_step.size() - 1);
  double total = 0;
  for (std::size_t k = totals.size(); k-- > 0;) totals[k] = total += by_step[k + 1];
  return totals;
}

/// Returns the share of the places that count and have a point within r, from the numbers with each stop and each end.
std::vector<double> share_reached(const std::vector<double>& by_stop, const std::vector<double>& by_end) {
  std::vector<double> values = totals_after(by_stop);
  const std::vector<double> counted = totals_after(by_end);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = counted[k] > 0 ? 1 - values[k] / counted[k] : kNaN;
  return values;
}

/// The weighted mean, over some places, of 1 minus the product of (1 - least intensity / intensity) over the points
/// within r of the place.
class MeanOfProducts {
 public:
  MeanOfProducts(const PairScan& points, const RelativeIntensity& intensity, const DistanceSteps& steps)
      : points_(points),
        steps_(steps),
        ratios_(points.in_own_order(intensity.values)),
        factors_(steps.size() + 1, 1),
        touched_(steps.size() / 64 + 1),
        changes_(steps.size() + 1),
        weights_by_end_(steps.size() + 1) {
    for (double& ratio : ratios_) ratio = intensity.least / ratio;
  }

  /// If the place is a point, `self` is its index, and the point is left out of its own product.
  void add(Point place, std::size_t end, double weight, std::optional<std::size_t> self) {
    if (end == 0) return;
    gather_factors(place, end, self);
    // Most steps have no neighbour, so only those whose bit is set are visited.
    double product = 1;
    for (std::size_t word = 0; word < touched_.size(); ++word) {
      for (std::uint64_t bits = std::exchange(touched_[word], 0); bits != 0; bits &= bits - 1) {
        const std::size_t step = 64 * word + std::countr_zero(bits);
        const double loss = product * (1 - std::exchange(factors_[step], 1));
        changes_[step] += weight * loss;
        product -= loss;
      }
    }
    changes_[end] -= weight * (1 - product);
    weights_by_end_[end] += weight;
  }

  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> means = totals_after(weights_by_end_);
    double sum = 0;
    for (std::size_t k = 0; k < means.size(); ++k) {
      sum += changes_[k];
      means[k] = means[k] > 0 ? std::clamp(sum / means[k], 0.0, 1.0) : kNaN;
    }
    return means;
  }

 private:
  void gather_factors(Point place, std::size_t end, std::optional<std::size_t> self) {
    near_.size = 0;
    points_.find(place, steps_.reach(end - 1), near_);
    EdgeWeigher().measure(near_);
    for (std::size_t k = 0; k < near_.size; ++k) {
      if (near_.other(k) == self) continue;
      const std::size_t step = std::min(steps_.first_within(near_.distances[k]), end - 1);
      factors_[step] *= 1 - ratios_[near_.other(k)];
      touched_[step / 64] |= std::uint64_t{1} << step % 64;
    }
  }

  const PairScan& points_;
  const DistanceSteps& steps_;
  std::vector<double> ratios_;
  NearPoints near_{.lists_points = true};
  std::vector<double> factors_;  ///< The product over one place's neighbours at each step. It is 1 between places.
  std::vector<std::uint64_t> touched_;
  std::vector<double> changes_;
  std::vector<double> weights_by_end_;
};

}  // namespace

NearestFunctions::NearestFunctions(const Space& space, const DistanceSteps& steps, Correction correction)
    : space_(space),
      steps_(steps),
      has_border_(correction == Correction::kBorder),
      grid_(space.kind().axes == 3 ? Grid{space.box(), kLocationsAlongBox, kLocationsAlongBox, kLocationsAlongBox}
                                   : Grid{space.box(), kLocationsAlongPlane, kLocationsAlongPlane}),
      locations_by_end_(steps.size() + 1) {
  const std::array counts{grid_.columns, grid_.rows, grid_.layers};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double width = grid_.box.sides()[axis] / static_cast<double>(counts[axis]);
    for (std::size_t k = 0; k < counts[axis]; ++k)
      centres_[axis].push_back(grid_.box.low()[axis] + (static_cast<double>(k) + 0.5) * width);
  }
  for (const double z : centres_[2]) {
    for (const double y : centres_[1]) {
      for (const double x : centres_[0]) {
        const bool is_inside = space.fills_its_box() || space.contains({x, y, z});
        const std::size_t end = is_inside ? end_of(locations_.emplace_back(Point{x, y, z})) : 0;
        ends_.push_back(static_cast<double>(end));
        ++locations_by_end_[end];
      }
    }
  }
}

std::size_t NearestFunctions::end_of(Point place) const {
  return has_border_ ? steps_.first_beyond(space_.edge_distance(place, steps_.reach())) : steps_.size();
}

double NearestFunctions::reach_for(double neighbours, std::size_t points) const {
  return std::min(radius_holding(neighbours, space_, points), steps_.reach());
}

PairScan NearestFunctions::scan(std::span<const Point> points, const RelativeIntensity& intensity) const {
  return {points, space_.kind().axes,
          intensity.values.empty() ? reach_for(kFirstNeighbours, points.size()) : steps_.reach()};
}

std::vector<double> NearestFunctions::g(const PairScan& points, const RelativeIntensity& intensity) const {
  const StageTimer timer(Stage::kPairs);
  if (!intensity.values.empty()) {
    const std::vector<double> values = points.in_own_order(intensity.values);
    MeanOfProducts mean(points, intensity, steps_);
    for (std::size_t k = 0; k < points.size(); ++k)
      mean.add(points.point(k), end_of(points.point(k)), 1 / values[k], k);
    return mean.values();
  }
  const double reach = reach_for(kFirstNeighbours, points.size());
  std::vector<double> by_stop(steps_.size() + 1);
  std::vector<double> by_end(steps_.size() + 1);
  NearPoints near;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t end = end_of(points.point(k));
    ++by_end[end];
    ++by_stop[stop_of(points, points.point(k), end, /*ignored=*/1, reach, steps_, near)];
  }
  return share_reached(by_stop, by_end);
}

std::vector<double> NearestFunctions::f(const PairScan& points, const RelativeIntensity& intensity) const {
  const StageTimer timer(Stage::kPairs);
  if (intensity.values.empty()) return homogeneous_f(points);
  MeanOfProducts mean(points, intensity, steps_);
  auto location = locations_.begin();
  for (const double end : ends_) {
    if (end > 0) mean.add(*location++, static_cast<std::size_t>(end), 1, std::nullopt);
  }
  return mean.values();
}

std::vector<std::int32_t> NearestFunctions::stops_on_grid(const PairScan& points, std::size_t sure_step) const {
  const Buffer<double> squares(grid_.size());
  std::fill_n(squares.data(), grid_.size(), kInfinity);
  const double reach = steps_.reach(sure_step) * (1 + kDistanceSlack);
  const Point per_unit{1 / grid_.cell_width(), 1 / grid_.cell_height(), grid_.layers > 1 ? 1 / grid_.cell_depth() : 0};
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Point point = points.point(k);
    // The range has every cell whose centre is within the reach along this axis.
    const auto cells_near = [&](std::size_t axis) {
      const auto cell_at = [&](double step) {
        const double position = (point[axis] - grid_.box.low()[axis] + step) * per_unit[axis] + 0.5;
        return static_cast<std::uint32_t>(std::clamp(position, 0.0, static_cast<double>(centres_[axis].size())));
      };
      return simd::SiteRange{cell_at(-reach), cell_at(reach)};
    };
    const simd::SiteRange layers = grid_.layers > 1 ? cells_near(2) : simd::SiteRange{0, 1};
    for (std::size_t layer = layers.begin; layer < layers.end; ++layer) {
      simd::lower_to_point({centres_[0], centres_[1].data(), squares.data() + layer * grid_.columns * grid_.rows},
                           cells_near(0), cells_near(1), point.x, point.y, square(centres_[2][layer] - point.z));
    }
  }
  std::vector<std::int32_t> stops(grid_.size());
  simd::locate_roots(stops.size(), squares.data(), steps_.scale(), ends_.data(), stops.data());
  return stops;
}

// Each point measures its distance to the locations around it, which settles nearly all of them. The few that are far
// from every point then search by themselves. If those are many, as among clusters, the points first reach further.
std::vector<double> NearestFunctions::homogeneous_f(const PairScan& points) const {
  const auto count = static_cast<double>(points.size());
  // Among random points, this many neighbours leave about a third as many locations unsettled as there are points.
  const double neighbours = 1 + std::max(0.0, std::log(static_cast<double>(locations_.size()) / count));
  const std::size_t last = steps_.size() - 1;
  for (std::size_t sure = steps_.first_within(reach_for(neighbours, points.size()));; sure = 2 * sure + 1) {
    sure = std::min(sure, last);
    const std::vector<std::int32_t> stops = stops_on_grid(points, sure);
    std::vector<std::uint32_t> counts(steps_.size() + 1);
    for (const std::int32_t stop : stops) ++counts[stop];
    std::vector<double> by_stop(counts.begin(), counts.end());
    if (sure == last) return share_reached(by_stop, locations_by_end_);
    if (kCostOfOneSearch * totals_after(by_stop)[sure] > count) continue;

    NearPoints near;
    const auto is_unsettled = [limit = static_cast<std::int32_t>(sure)](std::int32_t stop) { return stop > limit; };
    for (auto stop = stops.begin(); (stop = std::find_if(stop, stops.end(), is_unsettled)) != stops.end(); ++stop) {
      const std::size_t cell = stop - stops.begin();
      const std::size_t line = cell / grid_.columns;
      const Point place{centres_[0][cell % grid_.columns], centres_[1][line % grid_.rows],
                        centres_[2][line / grid_.rows]};
      --by_stop[*stop];
      ++by_stop[stop_of(points, place, *stop, /*ignored=*/0, 1.5 * steps_.reach(sure), steps_, near)];
    }
    return share_reached(by_stop, locations_by_end_);
  }
}

std::vector<double> j_function(const std::vector<double>& g, const std::vector<double>& f) {
  std::vector<double> values(g.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = 1 - f[k] >= kLeastEmptyShare ? (1 - g[k]) / (1 - f[k]) : kNaN;
  return values;
}

// A disc that holds this many random points on average is empty once in 100,000 times. spatstat has the same rule.
double reach_of_nearest_functions(const Space& space, std::size_t points) {
  return radius_holding(std::log(1e5), space, points);
}

}  // namespace marklab
