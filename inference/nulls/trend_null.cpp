// The null model trend lets a mark change smoothly across the space, and asks whether neighbours are alike beyond that.
// Each labelling draws marks about the fitted trend, which is then fitted again, and the curves are those of the
// residuals.

#include <algorithm>

#include "core/base/error.hpp"
#include "inference/nulls/relabelling.hpp"
#include "simulate/fitted/discrete_trend.hpp"

namespace marklab {
namespace {

void require_residual_form(const Statistic& statistic) {
  if (statistic.type->make_for_residuals != nullptr) return;
  fail(
      "the trend test works on residuals of mean 0, for which {} makes no sense. Use variogram, shimatani or "
      "covariance",
      quote(statistic.name));
}

/// Each labelling shuffles the mark's standardised residuals about its trend.
class ContinuousTrendMark : public RelabelledMark {
 public:
  ContinuousTrendMark(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces)
      : marks_(std::move(marks)), surfaces_(std::move(surfaces)) {}

  TestFunction test_function(const Statistic& statistic) override {
    if (marks_.is_categorical()) fail<Untestable>("the mark holds categories, and trend_marks is continuous");
    require_suitable(marks_, statistic);
    require_residual_form(statistic);
    if (!trend_) {
      trend_ = std::make_unique<Trend>(surfaces_, marks_);
      pool_ = MarkValues({.values = trend_->pool()});
    }
    return statistic.type->make_for_residuals(pool_, statistic);
  }
  void fill(LabellingBlock& block, const Codes& codes, float* table) const override {
    block.shuffle(*codes, table);
    trend_->refit(table, block.first_lane() == 0);
  }
  [[nodiscard]] NullFit fit() const override {
    return trend_ ? NullFit{trend_->fit(), MarkFamily::kContinuous} : NullFit();
  }

 private:
  Marks marks_;
  std::shared_ptr<const TrendSurfaces> surfaces_;
  std::unique_ptr<Trend> trend_;
  MarkValues pool_{Marks()};
};

/// Each labelling draws a new category or count for each point, at the chances that the trend gives it.
class DiscreteTrendMark : public RelabelledMark {
 public:
  DiscreteTrendMark(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces, MarkFamily family)
      : marks_(std::move(marks)), surfaces_(std::move(surfaces)), family_(family) {}

  TestFunction test_function(const Statistic& statistic) override {
    require_suitable({.values = marks_.values, .problem = marks_.problem}, statistic);
    require_residual_form(statistic);
    if (!trend_) trend_ = std::make_unique<DiscreteTrend>(surfaces_, marks_, family_);
    // The components' tables are told apart by their own copies of the quantiles.
    while (codes_.size() < trend_->components()) codes_.push_back(encode(trend_->quantiles(), std::identity()));
    MarkValues residuals({.values = trend_->fit().residuals});
    TestFunction function = statistic.type->make_for_residuals(residuals, statistic);
    function.main.codes = codes_[0];
    for (std::size_t k = 1; k < codes_.size(); ++k) function.more.push_back({codes_[k], function.main.term});
    if (!function.distance_mean) return function;
    function.distance_mean->codes = codes_[0];
    if (codes_.size() > 1) fail<Untestable>("{} takes at most two categories. Use shimatani", quote(statistic.name));
    return function;
  }
  void fill(LabellingBlock& block, const Codes& codes, float* table) const override {
    block.shuffle(*codes, table);
    trend_->refit(std::find(codes_.begin(), codes_.end(), codes) - codes_.begin(), table, block.first_lane() == 0);
  }
  [[nodiscard]] NullFit fit() const override {
    if (!trend_) return {};
    return {marks_.is_categorical() ? TrendFit() : trend_->fit(), family_, trend_->is_abrupt()};
  }

 private:
  Marks marks_;
  std::shared_ptr<const TrendSurfaces> surfaces_;
  MarkFamily family_;
  std::unique_ptr<DiscreteTrend> trend_;
  std::vector<Codes> codes_;
};

std::unique_ptr<NullSource> trend_source(const NullContext& context) {
  const TrendPlan& plan = context.plan.null.trend;
  const auto surfaces =
      std::make_shared<const TrendSurfaces>(context.pattern.points(), context.pattern.space().box(), plan);
  return relabelling(context, [surfaces, chosen = plan.family](Marks marks) -> std::unique_ptr<RelabelledMark> {
    const MarkFamily family = chosen ? *chosen : (marks.problem.empty() ? family_of(marks) : MarkFamily::kCategories);
    if (family == MarkFamily::kContinuous) return std::make_unique<ContinuousTrendMark>(std::move(marks), surfaces);
    return std::make_unique<DiscreteTrendMark>(std::move(marks), surfaces, family);
  });
}

}  // namespace

NullModel trend_null() {
  return {.name = "trend",
          .make_source = trend_source,
          .supports = {.networks = true},
          .default_for_numbers = "variogram",
          .default_for_categories = "variogram",
          .require_statistic = require_residual_form,
          .tests_residuals = true};
}

}  // namespace marklab
