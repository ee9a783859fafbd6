#include "core/marks/lane_block.hpp"

#include <utility>

#include "core/base/stage_timer.hpp"

namespace marklab {
namespace {

using simd::kLanes;

constexpr std::size_t kMostRecentRuns = 512;  // Then the sums move to double precision, before rounding piles up.

/// The first function to use each set of codes.
std::vector<const TestFunction*> table_owners(std::span<const TestFunction> functions) {
  std::vector<const TestFunction*> owners;
  for (const TestFunction& function : functions) {
    if (std::none_of(owners.begin(), owners.end(),
                     [&](const TestFunction* owner) { return owner->codes == function.codes; })) {
      owners.push_back(&function);
    }
  }
  return owners;
}

}  // namespace

double LaneBlock::bytes(const PairPlan& plan, std::span<const TestFunction> functions, std::size_t points) {
  std::size_t floats = table_owners(functions).size() * points;
  for (const TestFunction& function : functions) floats += (function.centres_locally ? 6 : 3) * plan.sum_rows();
  return static_cast<double>(floats * kLanes * sizeof(float));
}

LaneBlock::LaneBlock(const PairPlan& plan, std::span<const TestFunction> functions, const Labellings& labellings,
                     std::size_t index)
    : plan_(plan), functions_(functions), first_lane_(index * kLanes) {
  const auto owners = table_owners(functions);
  fill_tables(labellings, owners);
  const std::size_t size = plan.sum_rows() * kLanes;
  for (const TestFunction& function : functions) {
    std::size_t owner = 0;
    while (owners[owner]->codes != function.codes) ++owner;
    sums_.push_back({function.term, tables_[owner].data(), Buffer<float>(size)});
    if (function.centres_locally)
      sums_.push_back({{simd::Form::kLinear, 1}, tables_[owner].data(), Buffer<float>(size)});
  }
  if (plan.tile_count() == 1) return;
  for (Sums& sums : sums_) std::fill_n(sums.recent.data(), size, 0.F);
}

void LaneBlock::fill_tables(const Labellings& labellings, std::span<const TestFunction* const> owners) {
  const StageTimer timer(Stage::kPermute);
  constexpr std::size_t kAbreast = 16;  // A cache line of a table.
  const std::size_t points = labellings.points();
  for (std::size_t k = 0; k < owners.size(); ++k) tables_.emplace_back(points * kLanes);
  const Buffer<std::uint32_t> sources(kAbreast * points);
  for (std::size_t start = 0; start < kLanes; start += kAbreast) {
    for (std::size_t lane = 0; lane < kAbreast; ++lane) {
      labellings.deal(first_lane_ + start + lane, {sources.data() + lane * points, points});
    }
    for (std::size_t k = 0; k < owners.size(); ++k) {
      const float* codes = owners[k]->codes->data();
      float* row = tables_[k].data() + start;
      for (std::size_t point = 0; point < points; ++point, row += kLanes) {
        for (std::size_t lane = 0; lane < kAbreast; ++lane) row[lane] = codes[sources[lane * points + point]];
      }
    }
  }
  for (std::size_t k = 0; k < owners.size(); ++k) {
    if (owners[k]->trend) owners[k]->trend->refit(tables_[k].data(), first_lane_ == 0);
  }
}

void LaneBlock::add(const BinnedPairs& tile) {
  if (recent_runs_ >= kMostRecentRuns) settle();
  for (Sums& sums : sums_) plan_.add_pairs(tile, sums.term, sums.table, sums.recent.data());
  recent_runs_ += tile.most_runs_in_a_bin;
}

void LaneBlock::settle() {
  for (Sums& sums : sums_) {
    sums.settled.resize(plan_.sum_rows() * kLanes);
    for (std::size_t k = 0; k < sums.settled.size(); ++k) sums.settled[k] += std::exchange(sums.recent[k], 0.F);
  }
  recent_runs_ = 0;
}

void LaneBlock::finish(std::span<CurveSet<float>> curves) {
  for (Sums& sums : sums_) {
    for (std::size_t k = 0; k < sums.settled.size(); ++k) {
      sums.recent[k] = static_cast<float>(sums.settled[k] + sums.recent[k]);
    }
  }
  auto sums = sums_.begin();
  auto set = curves.begin();
  for (const TestFunction& function : functions_) {
    for (std::size_t w = 0; w < plan_.weightings(); ++w, ++set) {
      plan_.smooth(w, sums->recent.data(), set->row(0).data() + first_lane_, set->stride());
      if (!function.centres_locally) continue;
      const Buffer<float> doubled_means(set->rows() * kLanes);
      plan_.smooth(w, sums[1].recent.data(), doubled_means.data(), kLanes);
      for (std::size_t k = 0; k < set->rows() * kLanes; ++k) {
        *(set->row(k / kLanes).data() + first_lane_ + k % kLanes) -= doubled_means[k] * doubled_means[k] / 4;
      }
    }
    sums += function.centres_locally ? 2 : 1;
  }
}

}  // namespace marklab
