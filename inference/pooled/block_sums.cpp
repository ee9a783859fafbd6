#include "inference/pooled/block_sums.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>
#include <utility>

#include "core/base/memory.hpp"

namespace marklab {
namespace {

/// Sorts the values of marks by their slots, in time that hardly depends on the slots without a value.
class SlotSorter {
 public:
  explicit SlotSorter(std::span<const std::uint32_t> slot_of_point)
      : slot_of_point_(slot_of_point), by_slot_(slot_of_point.size()), is_set_(slot_of_point.size() / 64 + 1) {}

  /// Values at the same point are added up, and those that come to 0 are left out.
  std::vector<PointValue> sorted(std::span<const PointValue> entries) {
    for (const auto& [point, value] : entries) {
      const std::uint32_t slot = slot_of_point_[point];
      by_slot_[slot] += value;
      is_set_[slot / 64] |= std::uint64_t{1} << (slot % 64);
    }
    std::vector<PointValue> values;
    values.reserve(entries.size());
    for (std::uint32_t word = 0; word < is_set_.size(); ++word) {
      for (std::uint64_t bits = std::exchange(is_set_[word], 0); bits != 0; bits &= bits - 1) {
        const std::uint32_t slot = 64 * word + std::countr_zero(bits);
        if (by_slot_[slot] != 0) values.push_back({slot, std::exchange(by_slot_[slot], 0)});
      }
    }
    return values;
  }

 private:
  std::span<const std::uint32_t> slot_of_point_;
  std::vector<float> by_slot_;
  std::vector<std::uint64_t> is_set_;
};

/// Takes square roots if no value is negative, and scales the values so that single precision can hold their products.
/// Returns the factor by which they were scaled.
double transform_values(std::span<PointValue> values) {
  const bool takes_roots = std::all_of(values.begin(), values.end(), [](PointValue each) { return each.value > 0; });
  float largest = 0;
  for (PointValue& each : values) {
    if (takes_roots) each.value = std::sqrt(each.value);
    largest = std::max(largest, std::abs(each.value));
  }
  const double factor = std::ldexp(1.0, -std::ilogb(largest));
  for (PointValue& each : values) each.value = static_cast<float>(each.value * factor);
  return factor;
}

void add_powers(double deviation, std::size_t times, MarkSums& sums) {
  sums.squares += static_cast<double>(times) * square(deviation);
  sums.fourth_powers += static_cast<double>(times) * square(square(deviation));
}

}  // namespace

struct BlockSummer::Block {
  std::size_t marks;
  std::vector<std::size_t> starts;  ///< The values of slot k run from starts[k] up to starts[k + 1].
  Buffer<MarkValue> values;
  std::vector<Prediction> predictions;  ///< Each subset has a stretch of these, with an entry for each mark.
};

BlockSummer::BlockSummer(std::span<const SlidePart> parts, const GridSides& sides)
    : grids_(sides.count), subsets_(parts.size()) {
  std::vector<double> sizes_of_all;
  for (const SlidePart& part : parts) {
    if (parts.size() > 1) sizes_of_all.insert(sizes_of_all.end(), part.sizes.begin(), part.sizes.end());
    starts_.push_back(starts_.back() + part.points.size());
    names_.push_back(part.name);
  }
  std::sort(sizes_of_all.begin(), sizes_of_all.end());
  slot_of_point_.resize(starts_.back());
  parallel_for(parts.size(), [&](std::size_t subset) {
    const std::vector<Point>& points = parts[subset].points;
    const std::vector<double>& sizes = parts[subset].sizes;
    // Points of equal size are ordered by their places, so that the order of the rows does not matter.
    std::vector<std::tuple<double, Point, std::uint32_t>> order;
    order.reserve(points.size());
    for (std::uint32_t k = 0; k < points.size(); ++k) order.emplace_back(sizes.empty() ? 0 : sizes[k], points[k], k);
    std::sort(order.begin(), order.end());
    std::vector<Point> sorted_points;
    std::vector<double> sorted_sizes;
    for (const auto& [size, point, index] : order) {
      slot_of_point_[starts_[subset] + index] = starts_[subset] + sorted_points.size();
      sorted_points.push_back(point);
      if (!sizes.empty()) sorted_sizes.push_back(size);
    }
    subsets_[subset] = std::make_unique<MatchedSubset>(sorted_points, sorted_sizes, sizes_of_all, sides);
  });
}

std::size_t BlockSummer::run_count() const {
  std::size_t runs = 0;
  for (const auto& subset : subsets_) runs += subset->run_count();
  return runs;
}

std::vector<PointValue> BlockSummer::prepare(std::vector<PointValue> values, MarkSums& sums,
                                             std::vector<Prediction>& predictions) const {
  const auto is_first_value = [&](PointValue each) { return each.value == values[0].value; };
  if (!std::all_of(values.begin(), values.end(), [](PointValue each) { return std::isfinite(each.value); })) {
    sums.failure = "a value is too large for single precision";
  } else if (values.empty() ||
             (values.size() == starts_.back() && std::all_of(values.begin(), values.end(), is_first_value))) {
    sums.failure = "the mark is constant";
  }
  if (!sums.failure.empty()) return {};
  const double factor = transform_values(values);

  std::vector<PointValue> kept;
  kept.reserve(values.size());
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    const std::size_t index =
        std::upper_bound(starts_.begin(), starts_.end(), values[first].point) - starts_.begin() - 1;
    const MatchedSubset& subset = *subsets_[index];
    const std::uint32_t start = starts_[index];
    while (end < values.size() && values[end].point < starts_[index + 1]) values[end++].point -= start;
    const auto own = std::span(values).subspan(first, end - first);
    const auto [prediction, variance_in_runs] = subset.fit(own);
    if (variance_in_runs == 0) continue;
    for (std::size_t grid = 0; grid < grids_; ++grid)
      sums.variances[grid] += square(variance_in_runs) * subset.pairs()[grid];
    sums.variance_in_runs += variance_in_runs / square(factor) * static_cast<double>(subset.size()) / starts_.back();
    add_powers(prediction.mean, subset.size() - own.size(), sums);
    for (const PointValue& each : own) add_powers(each.value - prediction.mean, 1, sums);

    // A mark that is seldom 0 can have a mean far above its spread, which would cost the products most of their digits.
    // Its residuals are therefore stored in place of its values, and it needs no prediction.
    if (2 * own.size() > subset.size()) {
      const std::vector<float> residuals = subset.residuals_in_runs(own);
      for (std::uint32_t slot = 0; slot < residuals.size(); ++slot) kept.push_back({start + slot, residuals[slot]});
    } else {
      predictions[index] = prediction;
      for (const PointValue& each : own) kept.push_back({start + each.point, each.value});
    }
  }
  if (kept.empty()) {
    sums.failure = std::string("the mark is constant ") +
                   (run_count() > subsets_.size() ? "among points of like size" : "within each group") +
                   ", so every shuffle is the same";
  }
  return kept;
}

BlockSummer::Block BlockSummer::make_block(std::span<const std::span<const PointValue>> marks,
                                           std::vector<MarkSums>& sums) const {
  // A sorter takes time for every point once, so it should serve several marks.
  constexpr std::size_t kSorters = 16;
  // The rows of this many slots stay in the processor's cache while they are filled.
  constexpr std::size_t kSlotsAtOnce = 2048;
  const std::size_t slots = starts_.back();
  Block block{.marks = marks.size(),
              .starts = std::vector<std::size_t>(slots + 1),
              .predictions = std::vector<Prediction>(subsets_.size() * marks.size())};
  std::vector<std::vector<PointValue>> columns(marks.size());
  parallel_for(std::min(kSorters, marks.size()), [&](std::size_t first) {
    SlotSorter sorter(slot_of_point_);
    for (std::size_t mark = first; mark < marks.size(); mark += kSorters) {
      std::vector<Prediction> predictions(subsets_.size());
      columns[mark] = prepare(sorter.sorted(marks[mark]), sums[mark], predictions);
      for (std::size_t subset = 0; subset < subsets_.size(); ++subset)
        block.predictions[subset * marks.size() + mark] = predictions[subset];
    }
  });

  const auto for_each_value = [&](const auto& visit) {
    parallel_for((slots + kSlotsAtOnce - 1) / kSlotsAtOnce, [&](std::size_t part) {
      for (std::uint32_t mark = 0; mark < columns.size(); ++mark) {
        const auto end = columns[mark].end();
        auto each = std::partition_point(columns[mark].begin(), end,
                                         [&](PointValue value) { return value.point < part * kSlotsAtOnce; });
        for (; each != end && each->point < (part + 1) * kSlotsAtOnce; ++each) visit(mark, *each);
      }
    });
  };
  // Each slot's entry first counts its values, then holds their end, and moves back to their start as they are stored.
  for_each_value([&](std::uint32_t, PointValue each) { ++block.starts[each.point]; });
  std::partial_sum(block.starts.begin(), block.starts.end(), block.starts.begin());
  block.values = Buffer<MarkValue>(block.starts.back() + 1);
  for_each_value([&](std::uint32_t mark, PointValue each) {
    block.values[--block.starts[each.point]] = {mark, each.value};
  });
  return block;
}

SquareSums BlockSummer::sum_labelling(const Block& block, const RandomStream* stream) const {
  SquareSums sums(block.marks, grids_);
  std::vector<std::uint32_t> sources;
  std::vector<std::span<const MarkValue>> rows;
  for (std::size_t index = 0; index < subsets_.size(); ++index) {
    const MatchedSubset& subset = *subsets_[index];
    sources.resize(subset.size());
    rows.resize(subset.size());
    std::iota(sources.begin(), sources.end(), starts_[index]);
    if (stream != nullptr) subset.shuffle(sources, stream->child(names_[index]));
    for (const GridPath& path : subset.paths()) {
      for (std::size_t step = 0; step < rows.size(); ++step) {
        const std::uint32_t source = sources[path.steps[step].point];
        rows[step] = {block.values.data() + block.starts[source], block.values.data() + block.starts[source + 1]};
      }
      sums.add(path, rows, std::span(block.predictions).subspan(index * block.marks, block.marks));
    }
  }
  return sums;
}

std::vector<MarkSums> BlockSummer::sums_of(std::span<const std::span<const PointValue>> marks, std::size_t shuffles,
                                           const RandomStream& stream, const Progress& progress) const {
  std::vector<MarkSums> sums(marks.size());
  const Block block = make_block(marks, sums);
  for (MarkSums& each : sums) each.products.resize(each.failure.empty() ? shuffles + 1 : 0);
  std::atomic<std::size_t> done = 0;
  parallel_for(shuffles + 1, [&](std::size_t labelling) {
    const RandomStream own = stream.child(labelling);
    const SquareSums found = sum_labelling(block, labelling > 0 ? &own : nullptr);
    for (std::size_t mark = 0; mark < sums.size(); ++mark) {
      if (sums[mark].failure.empty()) sums[mark].products[labelling] = found.of_mark(mark);
    }
    if (progress) progress(static_cast<double>(++done) / static_cast<double>(shuffles + 1));
  });
  return sums;
}

}  // namespace marklab
