#include "simulate/processes.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/geometry/point_tree.hpp"

namespace marklab {
namespace {

/// Thinning starts from a grid of this size, and refines it wherever its bound is loose. The grid decides which random
/// numbers go where, so changing it changes the patterns that follow from a seed.
constexpr std::size_t kFirstCellsPerSide = 16;
constexpr std::size_t kFirstLayers = 8;

/// Parents are drawn this far beyond the space. A child of a more distant parent gets in with a chance below 1e-9.
constexpr double kParentMarginInScales = 6;

/// With a fixed number of points, a set of parents is given up after this many tries for each child placed. The whole
/// draw is given up after this many sets. The limits end a search that could otherwise run for ever.
constexpr std::size_t kMostTriesPerChild = 20'000;
constexpr int kMostParentDraws = 100;

/// Sequential inhibition takes the space to be full when both this many proposals and this many rounds of them have
/// placed no point. Lower limits would refuse dense patterns that are possible.
constexpr std::size_t kLeastFruitlessProposals = 20'000;
constexpr std::size_t kMostFruitlessRounds = 20;

/// A process may draw this many points on average before it thins them. The limit bounds a draw's time and memory.
constexpr double kMostUnthinnedPoints = 2e7;

double checked_count(double expected) {
  if (!(expected <= kMostExpectedPoints)) {
    fail("a pattern would have about {} points, and the limit is {:.0f}. Lower the intensity, or shrink the window",
         rounded(expected, 3), kMostExpectedPoints);
  }
  return expected;
}

void check_unthinned_count(double expected, std::string_view remedy) {
  if (expected <= kMostUnthinnedPoints) return;
  fail("each pattern would be thinned from about {} points, and the limit is {:.0f}. {}", rounded(expected, 3),
       kMostUnthinnedPoints, remedy);
}

/// Calls `visit` a Poisson number of times, whose mean is `expected`.
template <class Visit>
void repeat_poisson(double expected, RandomStream& stream, const Visit& visit) {
  for (double time = stream.exponential(); time < expected; time += stream.exponential()) visit();
}

/// A space's bounding box with a margin. Parents and competitors outside the space affect the points inside it, so they
/// are drawn in this larger box.
struct PaddedBox {
  PaddedBox(const Space& space, double margin) : box(space.box().grown(margin)), has_depth(space.kind().axes == 3) {}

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

/// Throws InputError for a process that needs room around each point in all directions, which a network lacks.
void refuse_network(const Space& space, std::string_view process) {
  if (space.kind().dimension < space.kind().axes)
    fail("a {} has no {} process. Use poisson or lgcp", space.kind().name, process);
}

std::shared_ptr<const Thinning> thinning_of(const SpacePtr& space, const IntensityFormula& intensity) {
  const Grid grid{.box = space->box(),
                  .columns = kFirstCellsPerSide,
                  .rows = kFirstCellsPerSide,
                  .layers = space->box().depth() > 0 ? kFirstLayers : 1};
  auto thinning = std::make_shared<Thinning>(intensity, space, grid);
  checked_count(thinning->expected_points());
  return thinning;
}

std::function<double(Point)> density_of(const std::shared_ptr<const Thinning>& thinning, double mean_factor = 1) {
  return [=](Point place) { return thinning->density(place, mean_factor); };
}

/// How the points of a cluster lie about their parent.
struct Scatter {
  Point (*draw_step)(bool has_depth, RandomStream&);  ///< The step is in units of `size`.
  double size;
  const char* size_name;
  double margin;  ///< Parents are drawn this far beyond the space.

  [[nodiscard]] Point child_of(Point parent, bool has_depth, RandomStream& stream) const {
    return parent + size * draw_step(has_depth, stream);
  }
};

Point gaussian_step(bool has_depth, RandomStream& stream) {
  return {stream.normal(), stream.normal(), has_depth ? stream.normal() : 0};
}

Point step_within_ball(bool has_depth, RandomStream& stream) {
  for (;;) {
    const Point step{2 * stream.uniform() - 1, 2 * stream.uniform() - 1, has_depth ? 2 * stream.uniform() - 1 : 0};
    if (squared_length(step) <= 1) return step;
  }
}

/// Gives children to randomly chosen parents until the pattern has its fixed number of points. If hardly any children
/// are kept, the parents are drawn again.
Locations clusters_with_fixed_count(const Space& space, const Thinning& thinning, double peak, const PaddedBox& padded,
                                    double rate, const Scatter& scatter, RandomStream& stream) {
  const std::size_t count = thinning.intensity().points.value_or(0);
  for (int attempt = 0; attempt < kMostParentDraws; ++attempt) {
    const auto parents = padded.uniform_points(rate, stream);
    std::vector<Point> points;
    for (std::size_t tried = 0;
         !parents.empty() && points.size() < count && tried < kMostTriesPerChild * (points.size() + 1); ++tried) {
      const Point parent = parents[static_cast<std::size_t>(stream.uniform() * static_cast<double>(parents.size()))];
      const Point child = scatter.child_of(parent, padded.has_depth, stream);
      if (space.contains(child) && stream.uniform() * peak < thinning.intensity()(child)) points.push_back(child);
    }
    if (points.size() == count) return {points};
  }
  fail<Untestable>("the parents are too few to place the points");
}

Process cluster_process(const SpacePtr& space, const IntensityFormula& intensity, double parents,
                        const Scatter& scatter) {
  const auto thinning = thinning_of(space, intensity);
  const double peak = thinning->peak();
  const PaddedBox padded(*space, scatter.margin);
  check_unthinned_count(std::max(intensity.points ? 0 : peak, parents) * padded.size(),
                        fmt::format("Lower the {}, the parents or the intensity's peak", scatter.size_name));
  const auto draw = [=](RandomStream stream) {
    if (thinning->intensity().points)
      return clusters_with_fixed_count(*space, *thinning, peak, padded, parents, scatter, stream);
    Locations locations;
    for (const Point parent : padded.uniform_points(parents, stream)) {
      repeat_poisson(peak / parents, stream, [&] {
        const Point child = scatter.child_of(parent, padded.has_depth, stream);
        if (space->contains(child) && stream.uniform() * peak < thinning->intensity()(child)) {
          locations.points.push_back(child);
        }
      });
    }
    return locations;
  };
  return {.draw = draw, .intensity = density_of(thinning), .expected_points = thinning->expected_points()};
}

/// Accepts proposals one by one, unless an accepted point lies within `distance`, until the pattern has its fixed
/// number of points. Each round proposes that number of points, so that one tree serves many proposals.
Locations sequential_inhibition(const Thinning& thinning, double distance, const RandomStream& stream) {
  const std::size_t count = thinning.intensity().points.value_or(0);
  std::vector<Point> points;
  for (std::size_t round = 0, fruitless = 0; points.size() < count; ++round, fruitless += count) {
    if (fruitless > std::max(kLeastFruitlessProposals, kMostFruitlessRounds * count))
      fail<Untestable>("the hard core leaves no room for so many points. Lower either");
    const auto first_new = static_cast<std::uint32_t>(points.size());
    std::vector<Point> all = points;
    for (const Point proposal : thinning.draw(stream.child(round))) all.push_back(proposal);
    const PointTree tree(all);
    std::vector<bool> is_accepted(first_new, true);
    is_accepted.resize(all.size());
    for (std::size_t k = first_new; k < all.size() && points.size() < count; ++k) {
      bool is_blocked = false;
      tree.search_by_input_index(all[k], [&](std::uint32_t other, Point neighbour) {
        is_blocked = is_blocked || (is_accepted[other] && length(neighbour - all[k]) < distance);
        return is_blocked ? 0 : square(distance);
      });
      if (is_blocked) continue;
      is_accepted[k] = true;
      points.push_back(all[k]);
      fruitless = 0;
    }
  }
  return {points};
}

}  // namespace

Process poisson_process(const SpacePtr& space, const IntensityFormula& intensity) {
  const auto thinning = thinning_of(space, intensity);
  return {.draw = [thinning](const RandomStream& stream) { return Locations{thinning->draw(stream)}; },
          .intensity = density_of(thinning),
          .expected_points = thinning->expected_points()};
}

Process log_gaussian_cox_process(const SpacePtr& space, IntensityFormula mean,
                                 const std::shared_ptr<const GaussianField>& field) {
  mean.is_log = true;
  const auto thinning = std::make_shared<const Thinning>(mean, space, field->grid());
  // The mean of exp(field) is exp(variance / 2).
  const double mean_factor = mean.points ? 1 : std::exp(field->covariance().variance / 2);
  const auto draw = [field, thinning](const RandomStream& stream) {
    const auto values = field->draw(stream.child("field"));
    std::vector<double> factors(values.size());
    std::transform(values.begin(), values.end(), factors.begin(), [](double value) { return std::exp(value); });
    Locations locations{thinning->draw(stream, factors)};
    for (const Point point : locations.points) locations.field.push_back(values[field->grid().index_of(point)]);
    return locations;
  };
  return {.draw = draw,
          .intensity = density_of(thinning, mean_factor),
          .expected_points = checked_count(mean_factor * thinning->expected_points()),
          .has_field = true};
}

Process thomas_process(const SpacePtr& space, const IntensityFormula& intensity, double parents, double scale) {
  refuse_network(*space, "thomas");
  return cluster_process(
      space, intensity, parents,
      {.draw_step = gaussian_step, .size = scale, .size_name = "scale", .margin = kParentMarginInScales * scale});
}

Process matern_cluster_process(const SpacePtr& space, const IntensityFormula& intensity, double parents,
                               double radius) {
  refuse_network(*space, "matern-cluster");
  return cluster_process(space, intensity, parents,
                         {.draw_step = step_within_ball, .size = radius, .size_name = "radius", .margin = radius});
}

Process strauss_process(const SpacePtr& space, const IntensityFormula& beta, const StraussInteraction& interaction) {
  refuse_network(*space, "strauss");
  const auto proposals = thinning_of(space, beta);
  const auto draw = [=](const RandomStream& stream) {
    return Locations{draw_strauss(*space, *proposals, interaction, stream)};
  };
  return {.draw = draw, .expected_points = beta.points ? proposals->expected_points() : kNaN};
}

Process hard_core_process(const SpacePtr& space, const IntensityFormula& intensity, double distance) {
  refuse_network(*space, "hardcore");
  const auto thinning = thinning_of(space, intensity);
  if (intensity.points) {
    return {.draw = [=](const RandomStream& stream) { return sequential_inhibition(*thinning, distance, stream); },
            .intensity = density_of(thinning),
            .expected_points = thinning->expected_points()};
  }
  const double peak = thinning->peak();
  const double core = std::numbers::pi * square(distance) * (space->kind().axes == 3 ? 4 * distance / 3 : 1);
  if (peak * core >= 1) {
    fail(
        "a hard core of {} allows an intensity below {}, and this one reaches {}. Lower the hard core or the intensity",
        distance, rounded(1 / core), rounded(peak));
  }
  // Of proposals at this rate, (1 - exp(-rate * core)) / core survive per unit of area or volume, which equals `peak`.
  const double rate = -std::log1p(-peak * core) / core;
  const PaddedBox padded(*space, distance);
  check_unthinned_count(rate * padded.size(), "Lower the intensity's peak");
  const auto draw = [=](RandomStream stream) {
    // The order of drawing serves as the order of arrival. A proposal is blocked by any earlier proposal nearby, even
    // by one that is itself blocked.
    const PointTree tree(padded.uniform_points(rate, stream));
    Locations locations;
    tree.for_each_point([&](std::uint32_t arrival, Point point) {
      bool is_blocked = false;
      tree.search_by_input_index(point, [&](std::uint32_t other_arrival, Point neighbour) {
        is_blocked = is_blocked || (other_arrival < arrival && length(neighbour - point) < distance);
        return is_blocked ? 0 : square(distance);
      });
      if (!is_blocked && space->contains(point) && stream.uniform() * peak < thinning->intensity()(point)) {
        locations.points.push_back(point);
      }
    });
    return locations;
  };
  return {.draw = draw, .intensity = density_of(thinning), .expected_points = thinning->expected_points()};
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
    for (const std::string& covariate : part->covariates) place_in(all.covariates, covariate);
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
  const auto given = [parts](const ReplicateContext& occasion) {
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
  return {.draw = [points = std::move(points)](const RandomStream&) { return Locations{points}; },
          .expected_points = count};
}

}  // namespace marklab
