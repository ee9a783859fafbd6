#pragma once

// The engine keeps a pattern's points in the order of a k-d tree, so that neighbours are near each other in memory.
// That order does not depend on the order of the rows, and so neither do the permutations and the p-values.
//
// These classes are the only door to that order. The code behind them sees an ordinary list of points, with marks and
// other values that match it. A value for each point that goes into a result passes through `in_given_order`.

#include <memory>
#include <span>
#include <vector>

#include "core/pattern.hpp"

namespace marklab {

class SortedPoints {
 public:
  /// The space must outlive this object.
  SortedPoints(const Space& space, std::span<const Point> points) : space_(space), tree_(points) {}

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const PointTree& tree() const { return tree_; }
  [[nodiscard]] const std::vector<Point>& points() const { return tree_.points(); }
  [[nodiscard]] std::size_t size() const { return tree_.size(); }

  [[nodiscard]] double default_r_max() const { return space_.default_r_max(&tree_); }
  [[nodiscard]] std::unique_ptr<PairSearch> close_pairs(double r_max) const { return space_.close_pairs(tree_, r_max); }

  /// Takes a value for each point as the points were given, and returns the values to match `points()`.
  template <class Value>
  [[nodiscard]] std::vector<Value> sorted(const std::vector<Value>& values) const {
    return tree_.to_tree_order(values);
  }

  /// Undoes `sorted`. Both functions leave an empty list empty.
  template <class Value>
  [[nodiscard]] std::vector<Value> in_given_order(const std::vector<Value>& values) const {
    return tree_.to_input_order(values);
  }

  /// Takes an index into `points()`, and returns the index that the point had as it was given.
  [[nodiscard]] std::size_t given_index(std::size_t point) const { return tree_.order()[point]; }

 private:
  const Space& space_;
  PointTree tree_;
};

class SortedPattern : public SortedPoints {
 public:
  /// The pattern must outlive this object.
  explicit SortedPattern(const Pattern& given) : SortedPoints(*given.space, given.points), given_(given) {}

  [[nodiscard]] const Pattern& given() const { return given_; }
  [[nodiscard]] std::size_t mark_count() const { return given_.marks.size(); }

  // These two lists match `points()`, and are empty if the pattern has no such values.
  [[nodiscard]] std::vector<double> given_intensity() const { return sorted(given_.intensity); }
  [[nodiscard]] std::vector<std::uint32_t> zones() const { return sorted(given_.zones); }

  /// Returns a copy of one mark that matches `points()`. The copy is a whole column, even if the pattern holds it
  /// sparsely.
  [[nodiscard]] Marks marks(std::size_t index) const {
    Marks marks = given_.marks[index];
    marks.make_dense();
    marks.values = sorted(marks.values);
    for (auto* parts : {&marks.against, &marks.components}) {
      for (Marks& part : *parts) part.values = sorted(part.values);
    }
    return marks;
  }

 private:
  const Pattern& given_;
};

}  // namespace marklab
