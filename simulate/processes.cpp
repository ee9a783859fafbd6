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

std::shared_ptr<const Thinning> thinning_of(const SpacePtr& space, const IntensityFormula& intensity) {
  auto thinning =
      std::make_shared<Thinning>(intensity, space, Grid{space->box(), 16, 16, space->box().depth() > 0 ? 8U : 1U});
  checked_count(thinning->expected_points());
  return thinning;
}

std::function<double(Point)> density_of(const std::shared_ptr<const Thinning>& thinning, double lift = 1) {
  return [=](Point place) { return thinning->density(place, lift); };
}

Point scattered(Point parent, double scale, bool has_depth, RandomStream& stream) {
  return {parent.x + scale * stream.normal(), parent.y + scale * stream.normal(),
          has_depth ? parent.z + scale * stream.normal() : 0};
}

/// Parents whose children hardly ever stay are drawn anew.
Locations counted_clusters(const Space& space, const Thinning& thinning, double peak, const Nursery& nursery,
                           double rate, double scale, RandomStream& stream) {
  const std::size_t count = thinning.intensity().points.value_or(0);
  for (int attempt = 0; attempt < 100; ++attempt) {
    const auto parents = nursery.uniform_points(rate, stream);
    std::vector<Point> points;
    for (std::size_t tried = 0; !parents.empty() && points.size() < count && tried < 20'000 * (points.size() + 1);
         ++tried) {
      const Point parent = parents[static_cast<std::size_t>(stream.uniform() * static_cast<double>(parents.size()))];
      const Point child = scattered(parent, scale, nursery.has_depth, stream);
      if (space.contains(child) && stream.uniform() * peak < thinning.intensity()(child)) points.push_back(child);
    }
    if (points.size() == count) return {points};
  }
  fail<Untestable>("the parents are too few to place the points");
}

/// Each proposal yields to any earlier point nearby.
Locations inhibited_points(const Thinning& thinning, double distance, const RandomStream& stream) {
  const std::size_t count = thinning.intensity().points.value_or(0);
  std::vector<Point> points;
  for (std::size_t round = 0, idle = 0; points.size() < count; ++round, idle += count) {
    if (idle > std::max<std::size_t>(20'000, 20 * count))
      fail<Untestable>("the hard core leaves no room for so many points. Lower either");
    const auto first_new = static_cast<std::uint32_t>(points.size());
    std::vector<Point> all = points;
    for (const Point proposal : thinning.draw(stream.child(round))) all.push_back(proposal);
    const PointTree tree(all);
    std::vector<bool> stands(first_new, true);
    stands.resize(all.size());
    for (std::size_t k = first_new; k < all.size() && points.size() < count; ++k) {
      bool yields = false;
      tree.search_by_input_index(all[k], [&](std::uint32_t other, Point neighbour) {
        yields = yields || (stands[other] && length(neighbour - all[k]) < distance);
        return yields ? 0 : square(distance);
      });
      if (yields) continue;
      stands[k] = true;
      points.push_back(all[k]);
      idle = 0;
    }
  }
  return {points};
}

}  // namespace

Process poisson_process(const SpacePtr& space, const IntensityFormula& intensity) {
  const auto thinning = thinning_of(space, intensity);
  return {[thinning](const RandomStream& stream) { return Locations{thinning->draw(stream)}; }, density_of(thinning),
          thinning->expected_points()};
}

Process log_gaussian_cox_process(const SpacePtr& space, IntensityFormula mean,
                                 const std::shared_ptr<const GaussianField>& field) {
  mean.is_log = true;
  const auto thinning = std::make_shared<const Thinning>(mean, space, field->grid());
  const double lift = mean.points ? 1 : std::exp(field->variance() / 2);
  const auto draw = [field, thinning](const RandomStream& stream) {
    const auto values = field->draw(stream.child("field"));
    std::vector<double> factors(values.size());
    std::transform(values.begin(), values.end(), factors.begin(), [](double value) { return std::exp(value); });
    Locations locations{thinning->draw(stream, factors)};
    for (const Point point : locations.points) locations.field.push_back(values[field->grid().index_of(point)]);
    return locations;
  };
  return {draw, density_of(thinning, lift), checked_count(lift * thinning->expected_points()), true};
}

Process thomas_process(const SpacePtr& space, const IntensityFormula& intensity, double parents, double scale) {
  require_open_space(*space, "thomas");
  const auto thinning = thinning_of(space, intensity);
  const double peak = thinning->peak();
  const Nursery nursery(*space, 6 * scale);
  check_helpers(std::max(intensity.points ? 0 : peak, parents) * nursery.size(),
                "Lower the scale, the parents or the intensity's peak");
  const auto draw = [=](RandomStream stream) {
    if (thinning->intensity().points) return counted_clusters(*space, *thinning, peak, nursery, parents, scale, stream);
    Locations locations;
    for (const Point parent : nursery.uniform_points(parents, stream)) {
      repeat_poisson(peak / parents, stream, [&] {
        const Point child = scattered(parent, scale, nursery.has_depth, stream);
        if (space->contains(child) && stream.uniform() * peak < thinning->intensity()(child)) {
          locations.points.push_back(child);
        }
      });
    }
    return locations;
  };
  return {draw, density_of(thinning), thinning->expected_points()};
}

Process hard_core_process(const SpacePtr& space, const IntensityFormula& intensity, double distance) {
  require_open_space(*space, "hardcore");
  const auto thinning = thinning_of(space, intensity);
  if (intensity.points)
    return {[=](const RandomStream& stream) { return inhibited_points(*thinning, distance, stream); },
            density_of(thinning), thinning->expected_points()};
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
    tree.for_each_point([&](std::uint32_t arrival, Point point) {
      bool yields = false;
      tree.search_by_input_index(point, [&](std::uint32_t other_arrival, Point neighbour) {
        yields = yields || (other_arrival < arrival && length(neighbour - point) < distance);
        return yields ? 0 : square(distance);
      });
      if (!yields && space->contains(point) && stream.uniform() * peak < thinning->intensity()(point)) {
        locations.points.push_back(point);
      }
    });
    return locations;
  };
  return {draw, density_of(thinning), thinning->expected_points()};
}

Process union_process(const std::vector<std::pair<std::string, std::shared_ptr<const Process>>>& parts) {
  Process all{.columns = {{"part"}}};
  bool has_intensity = true;
  bool varies = false;
  for (const auto& [name, part] : parts) {
    all.columns[0].categories.push_back(name);
    all.expected_points += part->expected_points;
    all.has_field = all.has_field || part->has_field;
    has_intensity = has_intensity && part->intensity;
    varies = varies || part->given;
  }
  all.draw = [parts, columns = all.columns](const RandomStream& stream) {
    Locations joined{.columns = columns};
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const Locations own = parts[k].second->draw(stream.child(parts[k].first));
      joined.points.insert(joined.points.end(), own.points.begin(), own.points.end());
      joined.field.insert(joined.field.end(), own.field.begin(), own.field.end());
      joined.field.resize(joined.points.size());
      joined.columns[0].values.resize(joined.points.size(), static_cast<double>(k));
    }
    return joined;
  };
  const auto sum = [parts](Point place) {
    double total = 0;
    for (const auto& part : parts) total += part.second->intensity(place);
    return total;
  };
  const auto given = [parts](const Occasion& occasion) {
    auto made = parts;
    for (auto& [name, part] : made) {
      if (part->given) part = std::make_shared<const Process>(part->given(occasion));
    }
    return union_process(made);
  };
  if (has_intensity) all.intensity = sum;
  if (varies) all.given = given;
  return all;
}

Process fixed_locations(std::vector<Point> points) {
  const auto count = static_cast<double>(points.size());
  return {[points = std::move(points)](const RandomStream&) { return Locations{points}; }, nullptr, count};
}

}  // namespace marklab
