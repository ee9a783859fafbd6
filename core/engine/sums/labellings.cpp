#include "core/engine/sums/labellings.hpp"

#include <map>
#include <numeric>

#include "core/engine/simd/kernels.hpp"

namespace marklab {

Labellings::Labellings(std::size_t points, std::size_t permutations, std::span<const std::uint32_t> zones,
                       RandomStream stream)
    : points_(points), size_(permutations + 1), stream_(stream) {
  std::map<std::uint32_t, std::size_t> place_of;
  for (std::uint32_t k = 0; k < zones.size(); ++k) {
    const auto [entry, is_new] = place_of.try_emplace(zones[k], points_by_zone_.size());
    if (is_new) points_by_zone_.emplace_back();
    points_by_zone_[entry->second].push_back(k);
  }
}

void Labellings::rearrange(std::size_t labelling, std::span<std::uint32_t> sources) const {
  std::iota(sources.begin(), sources.end(), 0);
  if (labelling == 0 || labelling >= size_) return;
  RandomStream stream = stream_.child(labelling);
  if (points_by_zone_.empty()) return stream.shuffle(sources);
  std::vector<std::uint32_t> shuffled;
  for (const auto& members : points_by_zone_) {
    shuffled = members;
    stream.shuffle(shuffled);
    for (std::size_t k = 0; k < members.size(); ++k) sources[members[k]] = shuffled[k];
  }
}

void LabellingBlock::shuffle(std::span<const float> codes, float* table, const Rearranger* rearranger) {
  using simd::kLanes;
  const std::size_t points = codes.size();
  if (sources_.data() == nullptr || rearranger != rearranger_) {
    rearranger_ = rearranger;
    sources_ = Buffer<std::uint32_t>(kLanes * points);
    if (rearranger != nullptr) rearranger->rearrange(labellings_, first_lane_, sources_.data());
    for (std::size_t lane = 0; rearranger == nullptr && lane < kLanes; ++lane)
      labellings_.rearrange(first_lane_ + lane, {sources_.data() + lane * points, points});
  }
  // The table is written one cache line of each row at a time.
  constexpr std::size_t kLanesPerCacheLine = 16;
  for (std::size_t start = 0; start < kLanes; start += kLanesPerCacheLine) {
    const std::uint32_t* sources = sources_.data() + start * points;
    float* row = table + start;
    for (std::size_t point = 0; point < points; ++point, row += kLanes) {
      for (std::size_t lane = 0; lane < kLanesPerCacheLine; ++lane) row[lane] = codes[sources[lane * points + point]];
    }
  }
}

}  // namespace marklab
