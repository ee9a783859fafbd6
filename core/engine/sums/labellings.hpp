#pragma once

// A labelling is one assignment of the marks to the points, and labelling 0 is the observed one. Every other labelling
// has a random stream of its own, so it is the same however the work is divided. Labellings are not stored, but drawn
// again whenever they are needed.

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

/// The observed labelling and a number of shuffles of it.
class Labellings {
 public:
  /// `zones` is empty, or gives each point's zone. Marks are then shuffled only within their zone.
  Labellings(std::size_t points, std::size_t permutations, std::span<const std::uint32_t> zones, RandomStream stream);

  [[nodiscard]] std::size_t points() const { return points_; }
  /// Returns the number of permutations plus one, for the observed labelling.
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] RandomStream stream(std::size_t labelling) const { return stream_.child(labelling); }
  /// Fills `sources` with the point whose mark each point gets. In labelling 0, and in any labelling from size() on,
  /// each point keeps its own mark.
  void rearrange(std::size_t labelling, std::span<std::uint32_t> sources) const;

 private:
  std::size_t points_;
  std::size_t size_;
  RandomStream stream_;
  std::vector<std::vector<std::uint32_t>> points_by_zone_;  ///< Empty if there are no zones.
};

/// Rearranges the marks in some other way than by a plain shuffle.
class Rearranger {
 public:
  virtual ~Rearranger() = default;
  /// Fills `sources` for the kLanes labellings from `first_lane` on. Each labelling has a stretch of
  /// `labellings.points()` entries, which give the point whose mark each point gets. Several threads may call this at
  /// once.
  virtual void rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const = 0;
};

/// Helps to write a Rearranger. Calls `draw(lane, sources of that lane)` for each lane of a block that needs a random
/// labelling. In the observed labelling, and in lanes beyond the last labelling, each point keeps its mark.
template <class Draw>
void for_each_drawn_lane(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources,
                         const Draw& draw) {
  for (std::size_t lane = 0; lane < simd::kLanes; ++lane, sources += labellings.points()) {
    if (first_lane + lane == 0 || first_lane + lane >= labellings.size()) {
      std::iota(sources, sources + labellings.points(), 0);
    } else {
      draw(lane, sources);
    }
  }
}

/// The labellings of one block of lanes. The block remembers its latest rearrangement, so that several marks can use it
/// without drawing it again.
class LabellingBlock {
 public:
  LabellingBlock(const Labellings& labellings, std::size_t first_lane)
      : labellings_(labellings), first_lane_(first_lane) {}

  /// Returns the number of the labelling in the block's first lane.
  [[nodiscard]] std::size_t first_lane() const { return first_lane_; }

  /// Fills `table`, which has a row of kLanes values for each point. In each lane, a point gets the code of the point
  /// whose mark it takes. The marks are shuffled, unless a `rearranger` is given.
  void shuffle(std::span<const float> codes, float* table, const Rearranger* rearranger = nullptr);

 private:
  const Labellings& labellings_;
  std::size_t first_lane_;
  Buffer<std::uint32_t> sources_;           ///< The sources of all points in lane 0, then in lane 1, and so on.
  const Rearranger* rearranger_ = nullptr;  ///< What made `sources_`, or null for a plain shuffle.
};

}  // namespace marklab
