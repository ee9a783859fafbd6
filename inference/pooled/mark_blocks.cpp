#include "inference/pooled/mark_blocks.hpp"

#include <algorithm>

#include "core/base/memory.hpp"

namespace marklab {
namespace {

std::vector<MarkList> blocks_of(const Slide& slide, const MarkList& marks) {
  // With fewer values for a point, the step from point to point would take most of the time.
  constexpr std::size_t kValuesPerPoint = 48;
  // These limits keep the running sums in the processor's cache, and the values and predictions within 256 MiB.
  constexpr std::size_t kMostMarks = 4096;
  constexpr std::size_t kMostValues = std::size_t{1} << 25U;
  const std::size_t enough = std::min(kValuesPerPoint * slide.point_count(), kMostValues);
  const std::size_t most_marks = std::min(kMostMarks, kMostValues / slide.parts.size());
  std::vector<MarkList> blocks;
  std::size_t entries = 0;
  for (const std::size_t mark : marks) {
    if (blocks.empty() || entries >= enough || blocks.back().size() >= most_marks) {
      blocks.emplace_back();
      entries = 0;
    }
    blocks.back().push_back(mark);
    entries += slide.marks[mark].entries;
  }
  return blocks;
}

}  // namespace

std::size_t entries_of(const Slide& slide, const MarkList& marks) {
  std::size_t entries = 0;
  for (const std::size_t mark : marks) entries += slide.marks[mark].entries;
  return entries;
}

void for_each_block(const Slide& slide, const MarkList& marks, std::size_t most_at_once, const BlockUse& use) {
  constexpr double kMostShareOfMemory = 0.4;
  const double most_entries =
      std::min(static_cast<double>(most_at_once), kMostShareOfMemory * usable_memory() / sizeof(PointValue));
  const std::vector<MarkList> blocks = blocks_of(slide, marks);
  for (std::size_t first = 0, end = 0; first < blocks.size(); first = end) {
    MarkList wanted;
    for (std::size_t entries = 0; end < blocks.size(); ++end) {
      entries += entries_of(slide, blocks[end]);
      if (end > first && static_cast<double>(entries) > most_entries) break;
      wanted.insert(wanted.end(), blocks[end].begin(), blocks[end].end());
    }
    const MarkBatch batch = slide.read(wanted);
    for (std::size_t block = first, used = 0; block < end; used += blocks[block++].size())
      use(blocks[block], std::span(batch.marks).subspan(used, blocks[block].size()));
  }
}

}  // namespace marklab
