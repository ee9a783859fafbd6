#pragma once

// Network is the space of lines in the plane, such as streets or dendrites. The distance between two points is the
// shortest path along the lines, but the intensity's kernel uses straight distances. core/space/space.hpp describes the
// functions that it overrides.

#include <mutex>
#include <optional>

#include "core/space/network/graph.hpp"
#include "core/space/network/shortest_paths.hpp"
#include "core/space/space.hpp"

namespace marklab {

class Network final : public Space {
 public:
  /// This limit bounds the memory that the graph and each search for paths take.
  static constexpr std::size_t kMostSegments = 5'000'000;

  /// A point within `snap` of the lines belongs to the network. The default is a hundredth of the extent's diagonal.
  /// With `join_crossings`, lines also join where they cross. Throws InputError if there are no segments or too many,
  /// if they have no length, or if a coordinate is missing or extreme.
  explicit Network(const std::vector<Segment>& segments, std::optional<double> snap = {}, bool join_crossings = false);

  [[nodiscard]] const Graph& graph() const { return graph_; }

  /// Returns the bounding box of the lines. Unlike `box()`, it may have no width or no height.
  [[nodiscard]] const Box& extent() const { return extent_; }
  [[nodiscard]] double snap() const { return snap_; }

  [[nodiscard]] const SpaceKind& kind() const override;
  [[nodiscard]] const Box& box() const override { return box_; }
  [[nodiscard]] double size() const override { return graph_.length(); }
  [[nodiscard]] double diameter() const override { return diameter_; }
  [[nodiscard]] std::optional<Point> admit(Point point) const override;
  [[nodiscard]] Coverage coverage(const std::vector<Point>&) const override { return {}; }
  [[nodiscard]] double default_r_max(const PointTree* points) const override;
  [[nodiscard]] std::unique_ptr<PairSearch> close_pairs(const PointTree& points, double r_max) const override;
  [[nodiscard]] std::vector<double> neighbour_distances(const PointTree& points) const override;
  [[nodiscard]] double shell(double) const override { return 1; }
  [[nodiscard]] std::vector<double> kernel_masses(const PointTree& places, double bandwidth) const override;
  [[nodiscard]] double scott_bandwidth(const std::vector<Point>& points) const override;
  [[nodiscard]] MapPlaces map_places(std::optional<std::size_t> cells) const override;
  [[nodiscard]] std::vector<Covariate> covariates() const override;
  [[nodiscard]] std::vector<Part> parts(const Grid& grid) const override;
  [[nodiscard]] std::vector<Part> split(const Part& part) const override;
  [[nodiscard]] Point uniform_point(const Part& part, RandomStream& stream) const override;

 private:
  Box extent_;
  Graph graph_;
  Box box_;
  double diameter_;
  double snap_;
  /// The distances from the dead ends, which the first thread that needs them computes.
  struct FromDeadEnds {
    std::once_flag searched;
    std::optional<ShortestPaths> paths;
  };
  std::unique_ptr<FromDeadEnds> from_dead_ends_ = std::make_unique<FromDeadEnds>();
};

}  // namespace marklab
