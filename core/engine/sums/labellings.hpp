#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

/// The ways in which marks are rearranged to the points. Labelling 0 is the observed one; each of the others is a
/// shuffle with a stream of its own, and so is the same however the work is divided.
class Labellings {
 public:
  /// Marks stay within `strata`, if there are any.
  Labellings(std::size_t points, std::size_t permutations, std::span<const std::uint32_t> strata, RandomStream stream);

  [[nodiscard]] std::size_t points() const { return points_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] RandomStream stream(std::size_t labelling) const { return stream_.child(labelling); }
  /// Fills `sources`: for each point, the point whose mark it gets.
  void rearrange(std::size_t labelling, std::span<std::uint32_t> sources) const;

 private:
  std::size_t points_;
  std::size_t size_;
  RandomStream stream_;
  std::vector<std::vector<std::uint32_t>> points_by_stratum_;
};

/// Another way to rearrange than by shuffling.
class Rearranger {
 public:
  virtual ~Rearranger() = default;
  /// Fills the sources of a block's lanes, one lane after the other.
  virtual void rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const = 0;
};

/// Calls `draw(lane, sources of that lane)` for the lanes of a block that hold a drawn labelling. In the observed
/// labelling, and in lanes beyond the last one, each point keeps its mark.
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

/// The labellings of one block of lanes. All marks share their shuffles.
class LabellingBlock {
 public:
  LabellingBlock(const Labellings& labellings, std::size_t first_lane)
      : labellings_(labellings), first_lane_(first_lane) {}

  [[nodiscard]] std::size_t first_lane() const { return first_lane_; }

  /// Gives each point, in each lane of the table, the code of the point whose mark it gets.
  void shuffle(std::span<const float> codes, float* table, const Rearranger* rearranger = nullptr);

 private:
  const Labellings& labellings_;
  std::size_t first_lane_;
  Buffer<std::uint32_t> sources_;           ///< Lane by lane.
  const Rearranger* rearranger_ = nullptr;  ///< Of those.
};

}  // namespace marklab
