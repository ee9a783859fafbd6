#include "inference/nulls/relabelling.hpp"

#include "core/base/error.hpp"
#include "core/engine/sums/j_curves.hpp"
#include "core/engine/sums/mark_curves.hpp"

namespace marklab {
namespace {

class Relabelling : public NullSource {
 public:
  Relabelling(const NullContext& context, Relabel relabel)
      : context_(context), relabel_(std::move(relabel)), engine_(context.pairs.smoothed, context.may_share_sums) {
    if (context.function.function == Function::kJ)
      j_engine_.emplace(context.pattern, context.pattern.intensity().values, context.plan.weightings,
                        context.pairs.smoothed);
  }

  void add_curve(std::size_t mark, const Statistic& statistic) override {
    if (marks_.empty() || mark != last_mark_) marks_.push_back(relabel_(context_.pattern.marks(mark)));
    last_mark_ = mark;
    TestFunction function = marks_.back()->test_function(statistic);
    if (j_engine_) JCurves::require_suitable(function);
    curves_.push_back({std::move(function), marks_.back().get()});
  }

  [[nodiscard]] NullFit fit() const override { return marks_.empty() ? NullFit() : marks_.back()->fit(); }

  void draw(std::span<const std::size_t> curves, std::size_t count, const NullCurveSink& sink,
            const Progress& progress) override {
    std::vector<MarkCurve> wanted;
    wanted.reserve(curves.size());
    for (const std::size_t curve : curves) wanted.push_back(curves_[curve]);
    const Labellings labellings(context_.pattern.size(), count, context_.pattern.zones(), context_.stream);
    const auto pass_on = [&](std::size_t k, std::size_t weighting, const CurveSet<float>& set) {
      sink(curves[k], weighting, set, scale_of(wanted[k].function, weighting));
    };
    if (j_engine_) return j_engine_->compute(wanted, labellings, pass_on, progress);
    engine_.compute(wanted, labellings, pass_on, progress);
  }

  void clear() override {
    curves_.clear();
    marks_.clear();
  }

 private:
  [[nodiscard]] CurveScale scale_of(const TestFunction& function, std::size_t weighting) const {
    const SmoothedPairs& pairs = context_.pairs.smoothed;
    if (j_engine_) return {j_engine_->defined(), pairs.r()};
    CurveScale scale{pairs.defined(), pairs.r(), function.offset, function.factor};
    // A mark-weighted function is the function of the points alone times the mark's curve under the same smoothing.
    if (is_weighted_by_marks(context_.function.function)) scale.multipliers = context_.pairs.plain[weighting];
    return scale;
  }

  NullContext context_;
  Relabel relabel_;
  MarkCurves engine_;
  std::optional<JCurves> j_engine_;  ///< This takes the engine's place for the J version.
  std::vector<std::unique_ptr<RelabelledMark>> marks_;
  std::size_t last_mark_ = 0;
  std::vector<MarkCurve> curves_;
};

}  // namespace

std::unique_ptr<NullSource> relabelling(const NullContext& context, Relabel relabel) {
  return std::make_unique<Relabelling>(context, std::move(relabel));
}

}  // namespace marklab
