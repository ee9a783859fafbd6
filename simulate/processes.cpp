#include "simulate/processes.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/geometry/point_tree.hpp"

namespace marklab {
namespace {

constexpr double kMostHelperPoints = 2e7;  // Drawn before thinning.

double checked_count(double expected) {
  if (!(expected <= kMostExpectedPoints)) {
    fail("a pattern would have about {} points, and the limit is {:.0f}. Lower the intensity, or shrink the window",
         rounded(expected, 3), kMostExpectedPoints);
  }
  return expected;
}

void check_helpers(double expected, std::string_view remedy) {
  if (expected <= kMostHelperPoints) return;
  fail("each pattern would be thinned from about {} points, and the limit is {:.0f}. {}", rounded(expected, 3),
       kMostHelperPoints, remedy);
}

/// Calls `visit` a Poisson number of times.
template <class Visit>
void repeat_poisson(double expected, RandomStream& stream, const Visit& visit) {
  for (double time = stream.exponential(); time < expected; time += stream.exponential()) visit();
}

/// A space's box with a margin, in which the points that its own depend on are drawn.
struct Nursery {
  Nursery(const Space& space, double margin) : box(space.box().grown(margin)), has_depth(space.kind().axes == 3) {}

  [[nodiscard]] double size() const { return box.area() * (has_depth ? box.depth() : 1); }

  [[nodiscard]] std::vector<Point> uniform_points(double rate, RandomStream& stream) const {
    std::vector<Point> points;
    repeat_poisson(rate * size(), stream, [&] {
      points.push_back({box.x0 + stream.uniform() * box.width(), box.y0 + stream.uniform() * box.height(),
                        has_depth ? box.z0 + stream.uniform() * box.depth() : 0});
    });
    return points;
  }

  Box box;
  bool has_depth;
};

/// Some processes drop their points around others, in the open.
void require_open_space(const Space& space, std::string_view process) {
  if (space.kind().dimension < space.kind().axes)
    fail("a {} has no {} process. Use poisson or lgcp", space.kind().name, process);
}

std::shared_ptr<const Thinning> thinning_of(const SpacePtr& space, const Formula& intensity) {
  auto thinning = std::make_shared<Thinning>(IntensityFormula{intensity}, space,
                                             Grid{space->box(), 16, 16, space->box().depth() > 0 ? 8U : 1U});
  checked_count(thinning->expected_points());
  return thinning;
}

}  // namespace

Process poisson_process(const SpacePtr& space, const Formula& intensity) {
  const auto thinning = thinning_of(space, intensity);
  return {[thinning](const RandomStream& stream) { return Locations{thinning->draw(stream)}; }, thinning->intensity(),
          thinning->expected_points()};
}

Process log_gaussian_cox_process(const SpacePtr& space, const Formula& mean, const Covariance& covariance,
                                 std::size_t grid_cells) {
  const auto field = std::make_shared<const GaussianField>(space->box(), covariance, grid_cells);
  const auto thinning = std::make_shared<const Thinning>(IntensityFormula{mean, true}, space, field->grid());
  const double lift = std::exp(covariance.variance / 2);
  const auto draw = [field, thinning](const RandomStream& stream) {
    const auto values = field->draw(stream.child("field"));
    std::vector<double> factors(values.size());
    std::transform(values.begin(), values.end(), factors.begin(), [](double value) { return std::exp(value); });
    Locations locations{thinning->draw(stream, factors)};
    for (const Point point : locations.points) locations.field.push_back(values[field->grid().index_of(point)]);
    return locations;
  };
  return {draw, [thinning, lift](Point place) { return lift * thinning->intensity()(place); },
          checked_count(lift * thinning->expected_points()), true};
}

Process thomas_process(const SpacePtr& space, const Formula& intensity, double parents, double scale) {
  require_open_space(*space, "thomas");
  const auto thinning = thinning_of(space, intensity);
  const double peak = thinning->peak();
  const Nursery nursery(*space, 6 * scale);
  check_helpers(std::max(peak, parents) * nursery.size(), "Lower the scale, the parents or the intensity's peak");
  const auto draw = [=](RandomStream stream) {
    Locations locations;
    for (const Point parent : nursery.uniform_points(parents, stream)) {
      repeat_poisson(peak / parents, stream, [&] {
        const Point child{parent.x + scale * stream.normal(), parent.y + scale * stream.normal(),
                          nursery.has_depth ? parent.z + scale * stream.normal() : 0};
        if (space->contains(child) && stream.uniform() * peak < thinning->intensity()(child)) {
          locations.points.push_back(child);
        }
      });
    }
    return locations;
  };
  return {draw, thinning->intensity(), thinning->expected_points()};
}

Process hard_core_process(const SpacePtr& space, const Formula& intensity, double distance) {
  require_open_space(*space, "hardcore");
  const auto thinning = thinning_of(space, intensity);
  const double peak = thinning->peak();
  const double core = std::numbers::pi * square(distance) * (space->kind().axes == 3 ? 4 * distance / 3 : 1);
  if (peak * core >= 1) {
    fail("a hard core of {} allows an intensity below {}, and this one reaches {}. Lower either", distance,
         rounded(1 / core), rounded(peak));
  }
  // Of proposals at this rate, (1 - exp(-rate * core)) / core survive per unit area.
  const double rate = -std::log1p(-peak * core) / core;
  const Nursery nursery(*space, distance);
  check_helpers(rate * nursery.size(), "Lower the intensity's peak");
  const auto draw = [=](RandomStream stream) {
    // The order of drawing serves as the order of arrival: a point yields to any earlier one nearby.
    const PointTree tree(nursery.uniform_points(rate, stream));
    Locations locations;
    for (std::size_t k = 0; k < tree.size(); ++k) {
      const Point point = tree.points()[k];
      bool yields = false;
      tree.search(point, [&](std::uint32_t other) {
        yields = yields || (tree.order()[other] < tree.order()[k] && length(tree.points()[other] - point) < distance);
        return yields ? 0 : square(distance);
      });
      if (!yields && space->contains(point) && stream.uniform() * peak < thinning->intensity()(point)) {
        locations.points.push_back(point);
      }
    }
    return locations;
  };
  return {draw, thinning->intensity(), thinning->expected_points()};
}

Process fixed_locations(std::vector<Point> points) {
  const auto count = static_cast<double>(points.size());
  return {[points = std::move(points)](const RandomStream&) { return Locations{points}; }, nullptr, count};
}

}  // namespace marklab
