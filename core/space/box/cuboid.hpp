#pragma once

// Cuboid is the space that users know as a box: an axis-aligned region in three dimensions. core/space/space.hpp
// describes the functions that it overrides.

#include "core/space/space.hpp"

namespace marklab {

class Cuboid final : public Space {
 public:
  /// Throws InputError if the box's limits are in the wrong order, or if it is flat or of an extreme size.
  explicit Cuboid(const Box& box);

  [[nodiscard]] const SpaceKind& kind() const override;
  [[nodiscard]] const Box& box() const override { return box_; }
  [[nodiscard]] double size() const override { return box_.area() * box_.depth(); }
  [[nodiscard]] double diameter() const override { return length(box_.sides()); }
  [[nodiscard]] std::optional<Point> admit(Point point) const override;
  [[nodiscard]] Coverage coverage(const std::vector<Point>& points) const override;
  [[nodiscard]] bool fills_its_box() const override { return true; }
  [[nodiscard]] double edge_distance(Point place, double reach) const override;
  [[nodiscard]] std::function<double(Point)> overlap_share(double reach) const override;
  [[nodiscard]] double default_r_max(const PointTree* points) const override;
  [[nodiscard]] std::unique_ptr<PairSearch> close_pairs(const PointTree& points, double r_max) const override;
  [[nodiscard]] double shell(double r) const override;
  [[nodiscard]] std::vector<double> kernel_masses(const PointTree& places, double bandwidth) const override;
  [[nodiscard]] double scott_bandwidth(const std::vector<Point>& points) const override {
    return scott_rule(points, 3);
  }
  [[nodiscard]] MapPlaces map_places(std::optional<std::size_t> cells) const override;
  [[nodiscard]] std::vector<Part> parts(const Grid& grid) const override;
  [[nodiscard]] std::vector<Part> split(const Part& part) const override {
    return parts({.box = part.box, .columns = 2, .rows = 2, .layers = 2});
  }
  [[nodiscard]] Point uniform_point(const Part& part, RandomStream& stream) const override;

 private:
  Box box_;
};

}  // namespace marklab
