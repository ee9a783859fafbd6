#include "core/engine/sums/mark_curves.hpp"

#include <algorithm>
#include <atomic>

#include "core/engine/sums/block_runner.hpp"
#include "core/engine/sums/lane_block.hpp"
#include "core/engine/sums/shortcuts.hpp"
#include "core/engine/sums/sparse_block.hpp"

namespace marklab {
namespace {

constexpr std::size_t kLeastShortcutLabellings = 64;  // Fewer would not repay the points' shares.
constexpr double kJudgingBytes = 2.5e8;

// Curves are computed in groups, and a group holds at most this many bytes of finished curves. A curve may be derived
// from another of its group, which changes its rounding, so these limits must not depend on the machine's memory.
constexpr double kHeldBytesOfOneMark = 2.5e8;
constexpr double kHeldBytesOfSeveralMarks = 5e7;

/// The curves of one call, group by group.
class CurveRun {
 public:
  CurveRun(const SmoothedPairs& plan, std::optional<PointShares>& shares, std::span<const MarkCurve> wanted,
           const Labellings& labellings, const CurveSink& sink, const Progress& progress)
      : plan_(plan),
        shares_(shares),
        wanted_(wanted),
        labellings_(labellings),
        sink_(sink),
        progress_(progress),
        commons_(wanted.size()),
        set_bytes_(static_cast<double>(sizeof(float) * plan.defined().size() *
                                       CurveSet<float>::stride_for(labellings.size()))) {}

  void run(bool may_share) {
    const bool has_shortcuts = labellings_.size() >= kLeastShortcutLabellings;
    for (std::size_t k = 0; has_shortcuts && k < wanted_.size(); ++k) commons_[k] = common_code(plan_, wanted_[k]);
    for (std::size_t first = 0; first < wanted_.size();) {
      CurveBatch group = group_of(first, group_size(first));
      if (commons_[first]) {
        for (std::size_t k = 0; k < group.curves.size(); ++k)
          group.derivations[k] = derive_from_sparse(group.curves[k], commons_[first + k].value_or(0));
      } else if (has_shortcuts && may_share) {
        group.derivations = derive_from_each_other(plan_, group.curves);
      }
      for (const auto& derivation : group.derivations) {
        if (derivation && derivation->needs_shares())
          group.shares = shares_ ? &*shares_ : &shares_.emplace(plan_, labellings_.points());
      }
      const double share = static_cast<double>(group.curves.size()) / static_cast<double>(wanted_.size());
      sum(group, commons_[first] ? sparse_blocks(group, first) : lane_blocks_of(group), share);
      const auto again = judge(group, first);
      group.held.clear();
      for (const auto& [curve, weighting] : again) {
        CurveBatch alone = group_of(first + curve, 1);
        sum(alone, lane_blocks_of(alone), 0);
        sink_(first + curve, weighting, expand(alone, 0, weighting));
      }
      first += group.curves.size();
    }
  }

 private:
  [[nodiscard]] std::size_t held_count(const MarkCurve& curve) const {
    return plan_.weightings() * (curve.function.distance_mean ? 2 : 1);
  }

  /// How many run together, and so share their shuffles and their pass over the pairs.
  [[nodiscard]] std::size_t group_size(std::size_t first) const {
    const auto rest = wanted_.subspan(first);
    const auto held_bytes = [&](std::size_t k) {
      return static_cast<double>(held_count(rest[k])) * HeldCurves::bytes(plan_, labellings_.size());
    };
    const auto block_bytes = [&](std::size_t size) {
      return LaneBlock::bytes(plan_, rest.first(size), labellings_.points());
    };
    double held = held_bytes(0);
    const bool ordered = rest[0].function.ordered;
    const auto blocks = static_cast<double>(plan_.keeps_tiles(ordered) || plan_.tile_count() == 1
                                                ? 1
                                                : std::min<std::size_t>(lane_blocks(labellings_.size()), 32));
    std::size_t size = 1;
    for (; size < rest.size() && rest[size].function.ordered == ordered &&
           commons_[first + size].has_value() == commons_[first].has_value();
         ++size) {
      const bool is_same_mark = rest[size].function.main.codes == rest[size - 1].function.main.codes;
      if (held + held_bytes(size) > (is_same_mark ? kHeldBytesOfOneMark : kHeldBytesOfSeveralMarks)) break;
      if (!is_same_mark && !commons_[first] && blocks * block_bytes(size + 1) > (blocks > 1 ? 2e8 : 2e7)) break;
      held += held_bytes(size);
    }
    require_memory(held + set_bytes_ * (rest[0].function.distance_mean ? 2 : 1) + block_bytes(1),
                   "Lower permutations or r_count");
    return size;
  }

  [[nodiscard]] CurveBatch group_of(std::size_t first, std::size_t size) const {
    CurveBatch group{plan_, labellings_, wanted_.subspan(first, size), std::vector<std::optional<Derivation>>(size)};
    for (const MarkCurve& curve : group.curves) {
      auto& held = group.held.emplace_back();
      while (held.size() < held_count(curve))
        held.emplace_back(plan_, held.size() % plan_.weightings(), labellings_.size());
    }
    return group;
  }

  BlockList lane_blocks_of(CurveBatch& group) const {
    return {lane_blocks(labellings_.size()), LaneBlock::bytes(plan_, group.curves, labellings_.points()),
            [&group](std::size_t index) { return std::make_unique<LaneBlock>(group, index); }};
  }

  /// Each mark has blocks of its own.
  BlockList sparse_blocks(CurveBatch& group, std::size_t first) const {
    std::vector<std::size_t> starts;
    for (std::size_t k = 0; k < group.curves.size(); ++k) {
      if (k == 0 || group.curves[k].function.main.codes != group.curves[k - 1].function.main.codes) starts.push_back(k);
    }
    const std::size_t each = (labellings_.size() + simd::kSparseLanes - 1) / simd::kSparseLanes;
    const std::size_t count = each * starts.size();
    starts.push_back(group.curves.size());
    return {count, SparseBlock::bytes(plan_, labellings_.points()),
            [this, &group, first, starts, each](std::size_t index) {
              const std::size_t mark = index / each;
              return std::make_unique<SparseBlock>(group, starts[mark], starts[mark + 1],
                                                   commons_[first + starts[mark]].value_or(0), index % each);
            }};
  }

  void sum(const CurveBatch& group, const BlockList& blocks, double share) {
    run_blocks(plan_, group.curves[0].function.ordered, blocks, [&](double part) {
      if (progress_) progress_(done_ += part * share);
    });
  }

  [[nodiscard]] CurveSet<float> expand(const CurveBatch& group, std::size_t curve, std::size_t weighting) const {
    const TestFunction& function = group.curves[curve].function;
    // A derived squared gap is a difference, so its rounding no longer shrinks with it.
    const bool cancels = group.derivations[curve] && function.main.term.form == simd::Form::kSquaredGap;
    CurveSet<float> set = group.held[curve][weighting].expand({kTieMargin, cancels ? 1 : function.typical_size});
    if (!function.distance_mean) return set;
    const CurveSet<float> means = group.held[curve][plan_.weightings() + weighting].expand({});
    for (std::size_t row = 0; row < set.rows(); ++row) {
      std::transform(set.row(row).begin(), set.row(row).end(), means.row(row).begin(), set.row(row).begin(),
                     [&](float value, float mean) { return value - mean * mean * function.distance_mean_weight; });
    }
    return set;
  }

  /// Returns the curves and weightings that must be summed again, without a shortcut.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> judge(const CurveBatch& group,
                                                                       std::size_t first) const {
    const std::size_t weightings = plan_.weightings();
    std::vector<char> cancelled(group.curves.size() * weightings);
    parallel_waves(cancelled.size(),
                   static_cast<std::size_t>(std::max(1.0, std::min(kJudgingBytes, usable_memory() / 3) / set_bytes_)),
                   [&](std::size_t k) {
                     const CurveSet<float> set = expand(group, k / weightings, k % weightings);
                     cancelled[k] = static_cast<char>(group.derivations[k / weightings] &&
                                                      has_cancelled(group.curves[k / weightings], set));
                     if (cancelled[k] == 0) sink_(first + k / weightings, k % weightings, set);
                   });
    std::vector<std::pair<std::size_t, std::size_t>> again;
    for (std::size_t k = 0; k < cancelled.size(); ++k) {
      if (cancelled[k] != 0) again.emplace_back(k / weightings, k % weightings);
    }
    return again;
  }

  const SmoothedPairs& plan_;
  std::optional<PointShares>& shares_;
  std::span<const MarkCurve> wanted_;
  const Labellings& labellings_;
  const CurveSink& sink_;
  const Progress& progress_;
  std::vector<std::optional<float>> commons_;  ///< For each curve whose mark is sparse.
  double set_bytes_;
  std::atomic<double> done_ = 0;
};

}  // namespace

void MarkCurves::compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
                         const Progress& progress) {
  CurveRun(plan_, shares_, wanted, labellings, sink, progress).run(may_share_);
}

}  // namespace marklab
