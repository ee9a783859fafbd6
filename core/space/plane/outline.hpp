#pragma once

#include <functional>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// A window's boundary, indexed so that a local question costs the logarithm of its size.
class Outline {
 public:
  /// Outer rings run anticlockwise and holes clockwise.
  explicit Outline(std::vector<Ring> rings);

  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }

  /// Visits rings that enclose exactly what the true ones do inside `box`. A stretch that stays clear of the box
  /// is replaced by its chord, which stays clear of it too.
  void near(const Box& box, const std::function<void(const Ring&)>& visit) const;

 private:
  struct Stretch {
    Box box;
    std::size_t begin;
    std::size_t end;
    std::size_t second_half;  ///< The first half follows the stretch itself; 0 for a leaf.
  };

  std::size_t index(const Ring& ring, std::size_t begin, std::size_t end);
  void trace(const Ring& ring, std::size_t stretch, const Box& box, Ring& traced) const;

  std::vector<Ring> rings_;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> roots_;
};

}  // namespace marklab
