#pragma once

// PairScan finds close pairs that are used only once, in the plane or in a box. A PairSearch stores its pairs in tiles,
// which pays when many labellings pass through them. A scan hands out a few hundred pairs at a time, while they are
// still in the first-level cache, and sorting the points for it costs far less than building a tree.
//
// The points are sorted into the cells of a grid, so that the candidates in a row of cells are one stretch of memory.
// Every index here is a place in that order. The grid has about two cells for each point, so a scan is slower if the
// points fill only a tiny part of their bounding box.

#include <functional>
#include <span>
#include <vector>

#include "core/choices.hpp"
#include "core/engine/simd/scan_kernels.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// The points that a scan has found near one or more centres. The lists may be longer than `size`.
struct NearPoints {
  bool lists_points = false;  ///< Whether `centres` and `others` are filled in, which takes a little longer.
  std::size_t size = 0;
  std::array<std::vector<double>, 3> steps;  ///< These lead from the centre to the point. In the plane, z is empty.
  std::vector<std::uint32_t> centres;        ///< These are filled in only by `PairScan::for_each_batch`.
  std::vector<double> others;                ///< These are whole numbers, as the kernels write them.

  // `EdgeWeigher::measure` fills these in.
  std::vector<double> distances;
  std::vector<double> weights;

  [[nodiscard]] std::size_t other(std::size_t k) const { return static_cast<std::int32_t>(others[k]); }
  [[nodiscard]] Point step(std::size_t k) const {
    return {steps[0][k], steps[1][k], steps[2].empty() ? 0 : steps[2][k]};
  }
};

/// Whether a PairScan and an EdgeWeigher can serve this space and this correction.
inline bool can_scan(const Space& space, Correction correction) {
  return space.kind().has_straight_distances() &&
         (correction == Correction::kTranslation || correction == Correction::kNone);
}

/// Gives the points that a scan has found their distances, and their weights under an edge correction.
class EdgeWeigher {
 public:
  /// This weigher gives only the distances.
  EdgeWeigher() = default;

  /// `can_scan` must hold, and no pair may be longer than `longest`.
  EdgeWeigher(const Space& space, Correction correction, double longest);

  void measure(NearPoints& near) const;

 private:
  std::optional<simd::BoxWeights> box_;
  std::function<double(Point)> overlap_share_;  ///< This is set in a polygon.
};

/// Several threads may use one scan at once, each with its own NearPoints.
class PairScan {
 public:
  /// The scan finds the pairs within `reach`, which must be above 0. There must be at least one point.
  PairScan(std::span<const Point> points, std::size_t axes, double reach);

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  [[nodiscard]] Point point(std::size_t index) const {
    return {sites_[0][index], sites_[1][index], sites_[2].empty() ? 0 : sites_[2][index]};
  }

  /// Takes a value for each point as the points were given, and returns the values in the scan's order. An empty list
  /// stays empty.
  template <class Value>
  [[nodiscard]] std::vector<Value> in_own_order(const std::vector<Value>& values) const {
    std::vector<Value> sorted(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) sorted[k] = values[order_[k]];
    return sorted;
  }

  /// Appends the points within `reach` of any place. A point at that very place is among them. The reach need not be
  /// that of the constructor.
  void find(Point centre, double reach, NearPoints& near) const { append(centre, reach, std::nullopt, near); }

  /// The pairs are divided into parts that threads can take. The parts depend only on the points.
  [[nodiscard]] std::size_t part_count() const;

  /// Calls `visit` with batches that together hold each unordered pair of this part once. `near` is the memory that the
  /// batches are made in.
  void for_each_batch(std::size_t part, const EdgeWeigher& weigher, NearPoints& near,
                      const std::function<void(const NearPoints&)>& visit) const;

 private:
  /// The cells along one axis.
  struct Axis {
    double low = 0;
    double width = 1;
    double per_unit = 1;
    int cells = 1;

    Axis() = default;
    Axis(double from, double extent, double count);

    /// The offset is counted from `low`. An offset beyond the grid gets the nearest cell.
    [[nodiscard]] int cell_at(double offset) const {
      return static_cast<int>(std::min(std::max(offset * per_unit, 0.0), cells - 1.0));
    }
    [[nodiscard]] double gap_to(int cell, double offset) const {
      return std::max(std::max(cell * width - offset, offset - (cell + 1) * width), 0.0);
    }
  };

  void choose_cells(const Box& box, std::size_t axes, double points);

  /// If `after` is set, the centre is the point of that index, and only later points are found.
  void append(Point centre, double reach, std::optional<std::uint32_t> after, NearPoints& near) const;
  void append_ranges(std::span<const simd::SiteRange> ranges, Point centre, double reach, NearPoints& near) const;

  double reach_;
  std::array<Axis, 3> axes_;
  std::vector<std::uint32_t> starts_;  ///< The index of each cell's first point, followed by the number of points.
  std::vector<std::uint32_t> order_;   ///< The index that each point had as it was given.
  std::array<std::vector<double>, 3> sites_;
};

}  // namespace marklab
