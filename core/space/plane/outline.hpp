#pragma once

// Outline holds a window's boundary, with a binary tree of bounding boxes over each ring. A question about a small
// region then takes time that grows only with the logarithm of a ring's size.

#include <functional>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

class Outline {
 public:
  /// Outer rings must run anticlockwise, and holes clockwise.
  explicit Outline(std::vector<Ring> rings);

  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }

  /// Calls `visit` with simplified rings, which enclose exactly the same part of `box` as the true rings do. A stretch
  /// of boundary whose bounding box misses `box` is replaced by its chord, which misses `box` too.
  void near(const Box& box, const std::function<void(const Ring&)>& visit) const;

 private:
  /// A node of the tree, which covers a ring's edges from `begin` up to `end`.
  struct Stretch {
    Box box;
    std::size_t begin;
    std::size_t end;
    std::size_t second_half;  ///< This is 0 for a leaf. The first half directly follows its parent.
  };

  std::size_t index(const Ring& ring, std::size_t begin, std::size_t end);
  void trace(const Ring& ring, std::size_t stretch, const Box& box, Ring& traced) const;

  std::vector<Ring> rings_;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> roots_;
};

}  // namespace marklab
