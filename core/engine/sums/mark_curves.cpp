#include "core/engine/sums/mark_curves.hpp"

#include <algorithm>
#include <atomic>

#include "core/engine/sums/block_runner.hpp"
#include "core/engine/sums/lane_block.hpp"
#include "core/engine/sums/shortcuts.hpp"
#include "core/engine/sums/sparse_block.hpp"

namespace marklab {
namespace {

// With fewer labellings than this, a shortcut would not repay the pass over the pairs that finds the points' shares.
constexpr std::size_t kLeastShortcutLabellings = 64;

// The sets of curves that are expanded and tested at the same time take at most this many bytes, and at most a third of
// the usable memory. Lower limits leave threads idle when the sets are large.
constexpr double kMostExpandedBytes = 2.5e8;
constexpr double kUsableMemoryPerExpandedBytes = 3;

// Curves are computed in batches, and a batch holds at most this many bytes of finished curves. A curve may be derived
// from another of its batch, which changes its rounding, so these limits must not depend on the machine's memory.
constexpr double kHeldBytesOfOneMark = 2.5e8;
constexpr double kHeldBytesOfSeveralMarks = 5e7;

// Each further mark in a batch makes every block larger. When the tiles are in memory, a thread works on one block at a
// time, and a small block is more likely to stay in the cache.
constexpr double kMostBytesOfOneBlock = 2e7;

// When the tiles are made on demand, many blocks are alive at once, and each batch has to make the tiles again. A batch
// then takes further marks while this many of its blocks fit in this many bytes.
constexpr std::size_t kBlocksCountedPerPass = 32;
constexpr double kMostBytesOfCountedBlocks = 2e8;

/// Does the work of one call of MarkCurves::compute, batch by batch.
class CurveRun {
 public:
  CurveRun(const SmoothedPairs& pairs, std::optional<PointShares>& shares, std::span<const MarkCurve> wanted,
           const Labellings& labellings, const CurveSink& sink, const Progress& progress)
      : pairs_(pairs),
        shares_(shares),
        wanted_(wanted),
        labellings_(labellings),
        sink_(sink),
        progress_(progress),
        common_codes_(wanted.size()),
        set_bytes_(static_cast<double>(sizeof(float) * pairs.defined().size() *
                                       CurveSet<float>::stride_for(labellings.size()))) {}

  void run(bool may_share) {
    const bool has_shortcuts = labellings_.size() >= kLeastShortcutLabellings;
    for (std::size_t k = 0; has_shortcuts && k < wanted_.size(); ++k)
      common_codes_[k] = common_code(pairs_, wanted_[k]);
    for (std::size_t first = 0; first < wanted_.size();) {
      CurveBatch batch = batch_of(first, batch_size(first));
      if (common_codes_[first]) {
        for (std::size_t k = 0; k < batch.curves.size(); ++k)
          batch.derivations[k] = derive_from_sparse(batch.curves[k], common_codes_[first + k].value_or(0));
      } else if (has_shortcuts && may_share) {
        batch.derivations = derive_from_each_other(pairs_, batch.curves);
      }
      for (const auto& derivation : batch.derivations) {
        if (derivation && derivation->needs_shares())
          batch.shares = shares_ ? &*shares_ : &shares_.emplace(pairs_, labellings_.points());
      }
      const double share = static_cast<double>(batch.curves.size()) / static_cast<double>(wanted_.size());
      sum(batch, common_codes_[first] ? sparse_blocks(batch, first) : lane_blocks_of(batch), share);
      const auto again = deliver(batch, first);
      batch.held.clear();
      // A derived curve that has lost its digits is summed again directly.
      for (const auto& [curve, weighting] : again) {
        CurveBatch alone = batch_of(first + curve, 1);
        sum(alone, lane_blocks_of(alone), 0);
        sink_(first + curve, weighting, expand(alone, 0, weighting));
      }
      first += batch.curves.size();
    }
  }

 private:
  /// Returns how many HeldCurves a curve needs.
  [[nodiscard]] std::size_t held_count(const MarkCurve& curve) const {
    return pairs_.weightings() * (curve.function.distance_mean ? 2 : 1);
  }

  /// Returns how many curves from `first` on form a batch, and so share their shuffles and their pass over the pairs. A
  /// batch never mixes ordered with symmetric terms, or sparse with dense marks. Throws if it does not fit in memory.
  [[nodiscard]] std::size_t batch_size(std::size_t first) const {
    const auto rest = wanted_.subspan(first);
    const auto held_bytes = [&](std::size_t k) {
      return static_cast<double>(held_count(rest[k])) * HeldCurves::bytes(pairs_, labellings_.size());
    };
    const auto block_bytes = [&](std::size_t size) {
      return LaneBlock::bytes(pairs_, rest.first(size), labellings_.points());
    };
    double held = held_bytes(0);
    const bool ordered = rest[0].function.ordered;
    const auto blocks =
        static_cast<double>(pairs_.keeps_tiles(ordered) || pairs_.tile_count() == 1
                                ? 1
                                : std::min<std::size_t>(lane_blocks(labellings_.size()), kBlocksCountedPerPass));
    const double most_block_bytes = blocks > 1 ? kMostBytesOfCountedBlocks : kMostBytesOfOneBlock;
    std::size_t size = 1;
    for (; size < rest.size() && rest[size].function.ordered == ordered &&
           common_codes_[first + size].has_value() == common_codes_[first].has_value();
         ++size) {
      const bool is_same_mark = rest[size].function.main.codes == rest[size - 1].function.main.codes;
      if (held + held_bytes(size) > (is_same_mark ? kHeldBytesOfOneMark : kHeldBytesOfSeveralMarks)) break;
      if (!is_same_mark && !common_codes_[first] && blocks * block_bytes(size + 1) > most_block_bytes) break;
      held += held_bytes(size);
    }
    require_memory(held + set_bytes_ * (rest[0].function.distance_mean ? 2 : 1) + block_bytes(1),
                   "Lower permutations or r_count");
    return size;
  }

  [[nodiscard]] CurveBatch batch_of(std::size_t first, std::size_t size) const {
    CurveBatch batch{.pairs = pairs_,
                     .labellings = labellings_,
                     .curves = wanted_.subspan(first, size),
                     .derivations = std::vector<std::optional<Derivation>>(size)};
    for (const MarkCurve& curve : batch.curves) {
      auto& held = batch.held.emplace_back();
      while (held.size() < held_count(curve))
        held.emplace_back(pairs_, held.size() % pairs_.weightings(), labellings_.size());
    }
    return batch;
  }

  BlockList lane_blocks_of(CurveBatch& batch) const {
    return {.count = lane_blocks(labellings_.size()),
            .bytes = LaneBlock::bytes(pairs_, batch.curves, labellings_.points()),
            .make = [&batch](std::size_t index) { return std::make_unique<LaneBlock>(batch, index); }};
  }

  /// Lists the blocks of a batch of sparse marks, which starts at wanted curve `first`. Each mark has its own blocks.
  BlockList sparse_blocks(CurveBatch& batch, std::size_t first) const {
    std::vector<std::size_t> starts;
    for (std::size_t k = 0; k < batch.curves.size(); ++k) {
      if (k == 0 || batch.curves[k].function.main.codes != batch.curves[k - 1].function.main.codes) starts.push_back(k);
    }
    const std::size_t each = (labellings_.size() + simd::kSparseLanes - 1) / simd::kSparseLanes;
    const std::size_t count = each * starts.size();
    starts.push_back(batch.curves.size());
    return {.count = count,
            .bytes = SparseBlock::bytes(pairs_, labellings_.points()),
            .make = [this, &batch, first, starts, each](std::size_t index) {
              const std::size_t mark = index / each;
              return std::make_unique<SparseBlock>(batch, starts[mark], starts[mark + 1],
                                                   common_codes_[first + starts[mark]].value_or(0), index % each);
            }};
  }

  /// Runs the blocks of a batch. `share` is the batch's part of the whole work, for reporting progress.
  void sum(const CurveBatch& batch, const BlockList& blocks, double share) {
    run_blocks(pairs_, batch.curves[0].function.ordered, blocks, [&](double part) {
      if (progress_) progress_(done_ += part * share);
    });
  }

  /// Returns a curve's values at the defined distances, under all labellings.
  [[nodiscard]] CurveSet<float> expand(const CurveBatch& batch, std::size_t curve, std::size_t weighting) const {
    const TestFunction& function = batch.curves[curve].function;
    // A derived squared gap is a difference of terms of about size 1, so its rounding error does not shrink with it.
    const bool cancels = batch.derivations[curve] && function.main.term.form == simd::Form::kSquaredGap;
    CurveSet<float> set = batch.held[curve][weighting].expand(
        {.relative = kTieMargin, .typical_size = cancels ? 1 : function.typical_size});
    if (!function.distance_mean) return set;
    const CurveSet<float> means = batch.held[curve][pairs_.weightings() + weighting].expand({});
    for (std::size_t row = 0; row < set.rows(); ++row) {
      std::transform(set.row(row).begin(), set.row(row).end(), means.row(row).begin(), set.row(row).begin(),
                     [&](float value, float mean) { return value - mean * mean * function.distance_mean_weight; });
    }
    return set;
  }

  /// Hands the batch's curves to the sink, except for derived curves that have lost their digits. Returns the index in
  /// the batch and the weighting of each curve that was held back.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> deliver(const CurveBatch& batch,
                                                                         std::size_t first) const {
    const std::size_t weightings = pairs_.weightings();
    std::vector<char> cancelled(batch.curves.size() * weightings);
    parallel_waves(
        cancelled.size(),
        static_cast<std::size_t>(
            std::max(1.0, std::min(kMostExpandedBytes, usable_memory() / kUsableMemoryPerExpandedBytes) / set_bytes_)),
        [&](std::size_t k) {
          const CurveSet<float> set = expand(batch, k / weightings, k % weightings);
          cancelled[k] =
              static_cast<char>(batch.derivations[k / weightings] && has_cancelled(batch.curves[k / weightings], set));
          if (cancelled[k] == 0) sink_(first + k / weightings, k % weightings, set);
        });
    std::vector<std::pair<std::size_t, std::size_t>> again;
    for (std::size_t k = 0; k < cancelled.size(); ++k) {
      if (cancelled[k] != 0) again.emplace_back(k / weightings, k % weightings);
    }
    return again;
  }

  const SmoothedPairs& pairs_;
  std::optional<PointShares>& shares_;
  std::span<const MarkCurve> wanted_;
  const Labellings& labellings_;
  const CurveSink& sink_;
  const Progress& progress_;
  std::vector<std::optional<float>> common_codes_;  ///< For each curve, the common code if its mark is sparse.
  double set_bytes_;                                ///< The memory of one expanded set of curves.
  std::atomic<double> done_ = 0;
};

}  // namespace

void MarkCurves::compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
                         const Progress& progress) {
  CurveRun(pairs_, shares_, wanted, labellings, sink, progress).run(may_share_);
}

}  // namespace marklab
