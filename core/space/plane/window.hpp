#pragma once

// Window is the space in the plane: a rectangle, or polygons that may have holes. A rectangle uses closed forms
// throughout. A polygon needs tables, which are made on first use and shared by all copies of the window, so a copy is
// cheap. core/space/space.hpp describes the functions that it overrides.

#include <memory>
#include <vector>

#include "core/base/memo.hpp"
#include "core/geometry/point.hpp"
#include "core/space/plane/outline.hpp"
#include "core/space/plane/polygon.hpp"
#include "core/space/space.hpp"

namespace marklab {

class SetCovariance;
class BlurredWindow;

class Window final : public Space {
 public:
  /// Throws InputError if the rectangle is empty or of an extreme size.
  explicit Window(const Box& rectangle);

  /// Makes the union of the polygons. Throws as `tidy_union` does, and throws InputError if the size is extreme.
  explicit Window(const std::vector<Polygon>& polygons);

  [[nodiscard]] const Box& box() const override { return box_; }
  [[nodiscard]] double size() const override { return area_; }
  [[nodiscard]] double diameter() const override { return diameter_; }
  [[nodiscard]] const Outline& outline() const { return *outline_; }

  /// An axis-aligned rectangle counts even if it was given as a polygon.
  [[nodiscard]] bool is_rectangle() const { return is_rectangle_; }

  /// The boundary counts as inside, up to rounding.
  [[nodiscard]] std::optional<Point> admit(Point point) const override;

  /// Returns the area that the window shares with a convex ring, which must run anticlockwise.
  [[nodiscard]] double area_within(const Ring& convex) const;

  /// Returns the share of a Gaussian kernel that lies inside the window. The centre must be a point of the window.
  [[nodiscard]] double kernel_mass(Point centre, double bandwidth) const;

  /// Returns a set covariance for shifts up to `reach` or somewhat more. It is kept, so that a study's patterns share
  /// it.
  [[nodiscard]] std::shared_ptr<const SetCovariance> set_covariance(double reach) const;

  [[nodiscard]] const SpaceKind& kind() const override;
  [[nodiscard]] Coverage coverage(const std::vector<Point>& points) const override;
  [[nodiscard]] bool fills_its_box() const override { return is_rectangle_; }
  [[nodiscard]] double edge_distance(Point place, double reach) const override;
  [[nodiscard]] std::function<double(Point)> overlap_share(double reach) const override;
  [[nodiscard]] double default_r_max(const PointTree* points) const override;
  [[nodiscard]] std::unique_ptr<PairSearch> close_pairs(const PointTree& points, double r_max) const override;
  [[nodiscard]] double shell(double r) const override;
  [[nodiscard]] std::vector<double> kernel_masses(const PointTree& places, double bandwidth) const override;
  [[nodiscard]] double scott_bandwidth(const std::vector<Point>& points) const override {
    return scott_rule(points, 2);
  }
  [[nodiscard]] std::vector<double> voronoi_intensity(std::span<const Point> targets, std::span<const Point> points,
                                                      const VoronoiIntensity& plan,
                                                      const RandomStream& stream) const override;
  [[nodiscard]] MapPlaces map_places(std::optional<std::size_t> cells) const override;
  [[nodiscard]] std::vector<Part> parts(const Grid& grid) const override;
  [[nodiscard]] std::vector<Part> split(const Part& part) const override;
  [[nodiscard]] Point uniform_point(const Part& part, RandomStream& stream) const override;

 private:
  void measure(std::vector<Ring> rings);

  std::shared_ptr<const Outline> outline_;
  std::shared_ptr<Memo<SetCovariance>> covariances_ = std::make_shared<Memo<SetCovariance>>();
  std::shared_ptr<Memo<BlurredWindow>> blurs_ = std::make_shared<Memo<BlurredWindow>>();
  Box box_;
  double area_ = 0;
  double diameter_ = 0;
  double slack_ = 0;
  bool is_rectangle_ = false;
};

}  // namespace marklab
