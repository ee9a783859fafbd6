#include "simulate/strauss.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

/// With a fixed number of points, this many sweeps come first. Their second half measures how often a move succeeds.
constexpr std::size_t kFirstSweeps = 40;

/// The chain then runs until each point has jumped this many times on average. A jump goes to a new random place, so a
/// point forgets its start in one, and the others are a margin.
constexpr double kJumpsPerPoint = 30;

/// If fewer moves than this succeed, the points are all but jammed, and the chain could not be trusted.
constexpr double kLeastShareMoved = 0.005;

/// Without a fixed number, points are born and die for this many mean lifetimes.
constexpr double kLifetimes = 40;

/// The points of a pattern that changes, in cells that are at least as wide as the distance of interaction.
class ChangingPattern {
 public:
  struct Member {
    Point place;
    double death = kInfinity;
  };

  ChangingPattern(const Box& box, double distance, double points) : distance_(distance), grid_{box} {
    const double along_side = std::ceil(box.depth() > 0 ? std::cbrt(points + 1) : std::sqrt(points + 1));
    const auto count = [&](double side) {
      return static_cast<std::size_t>(std::clamp(std::floor(side / distance), 1.0, along_side));
    };
    grid_ = {box, count(box.width()), count(box.height()), count(box.depth())};
    cells_.resize(grid_.size());
  }

  /// Counts the points within the distance of a place, among those that are alive at this time.
  [[nodiscard]] int neighbours(Point place, double time = 0) const {
    const std::size_t cell = grid_.index_of(place);
    const auto around = [](std::size_t index, std::size_t size) {
      return std::pair(index > 0 ? index - 1 : 0, std::min(index + 2, size));
    };
    const auto [first_column, end_column] = around(cell % grid_.columns, grid_.columns);
    const auto [first_row, end_row] = around(cell / grid_.columns % grid_.rows, grid_.rows);
    const auto [first_layer, end_layer] = around(cell / grid_.columns / grid_.rows, grid_.layers);
    int count = 0;
    for (std::size_t layer = first_layer; layer < end_layer; ++layer) {
      for (std::size_t row = first_row; row < end_row; ++row) {
        for (std::size_t column = first_column; column < end_column; ++column) {
          for (const Member& other : cells_[(layer * grid_.rows + row) * grid_.columns + column])
            count += other.death > time && squared_length(other.place - place) < square(distance_) ? 1 : 0;
        }
      }
    }
    return count;
  }

  /// Adds a point, and forgets those in its cell that have died by this time.
  void add(const Member& member, double time = 0) {
    auto& cell = cells_[grid_.index_of(member.place)];
    std::erase_if(cell, [&](const Member& other) { return other.death <= time; });
    cell.push_back(member);
  }

  void remove(Point place) {
    auto& cell = cells_[grid_.index_of(place)];
    cell.erase(std::find_if(cell.begin(), cell.end(), [&](const Member& other) { return other.place == place; }));
  }

  [[nodiscard]] std::vector<Point> alive_at(double time) const {
    std::vector<Point> points;
    for (const auto& cell : cells_) {
      for (const Member& member : cell) {
        if (member.death > time) points.push_back(member.place);
      }
    }
    return points;
  }

 private:
  double distance_;
  Grid grid_;
  std::vector<std::vector<Member>> cells_;
};

/// Metropolis's method. A sweep offers each point a new place, which it takes with the chance gamma to the power of the
/// neighbours that it would gain.
std::vector<Point> with_fixed_count(ChangingPattern& pattern, const Thinning& proposals, double gamma,
                                    const RandomStream& stream, double effort) {
  std::vector<Point> points = proposals.draw(stream.child("start"));
  for (const Point point : points) pattern.add({point});
  RandomStream chances = stream.child("chances");
  std::size_t sweeps = 0;
  const auto share_moved_in = [&](std::size_t count) {
    double moves = 0;
    for (const std::size_t end = sweeps + count; sweeps < end; ++sweeps) {
      const std::vector<Point> offers = proposals.draw(stream.child(sweeps));
      for (std::size_t k = 0; k < points.size(); ++k) {
        pattern.remove(points[k]);
        const int gained = pattern.neighbours(offers[k]) - pattern.neighbours(points[k]);
        if (gained <= 0 || chances.uniform() < std::pow(gamma, gained)) {
          points[k] = offers[k];
          ++moves;
        }
        pattern.add({points[k]});
      }
    }
    return moves / static_cast<double>(count * points.size());
  };
  share_moved_in(kFirstSweeps / 2);
  const double share = std::max(share_moved_in(kFirstSweeps / 2), kLeastShareMoved);
  const double later_share = share_moved_in(static_cast<std::size_t>(std::ceil(effort * kJumpsPerPoint / share)));
  const auto breaks_hard_core = [&](Point point) { return gamma == 0 && pattern.neighbours(point) > 1; };
  if (later_share < kLeastShareMoved || std::any_of(points.begin(), points.end(), breaks_hard_core))
    fail<Untestable>("the points are packed too tightly to be drawn. Lower the points or the distance, or raise gamma");
  return points;
}

/// Preston's birth and death process. A proposal is born with the chance gamma to the power of its neighbours, and then
/// lives for an exponential time. One Poisson pattern holds the proposals of one mean lifetime.
std::vector<Point> by_birth_and_death(ChangingPattern& pattern, const Thinning& proposals, double gamma,
                                      const RandomStream& stream, double effort) {
  RandomStream chances = stream.child("chances");
  const auto periods = static_cast<std::size_t>(std::ceil(effort * kLifetimes));
  for (std::size_t period = 0; period < periods; ++period) {
    std::vector<std::pair<double, Point>> arrivals;
    for (const Point place : proposals.draw(stream.child(period)))
      arrivals.emplace_back(static_cast<double>(period) + chances.uniform(), place);
    std::sort(arrivals.begin(), arrivals.end());
    for (const auto& [time, place] : arrivals) {
      if (chances.uniform() < std::pow(gamma, pattern.neighbours(place, time)))
        pattern.add({place, time + chances.exponential()}, time);
    }
  }
  return pattern.alive_at(static_cast<double>(periods));
}

}  // namespace

std::vector<Point> draw_strauss(const Space& space, const Thinning& proposals, const StraussInteraction& interaction,
                                const RandomStream& stream, double effort) {
  ChangingPattern pattern(space.box(), interaction.distance, proposals.expected_points());
  const auto run = proposals.intensity().points ? with_fixed_count : by_birth_and_death;
  return run(pattern, proposals, interaction.gamma, stream, effort);
}

}  // namespace marklab
