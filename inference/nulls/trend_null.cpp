#include "inference/nulls/trend_null.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/plan/plan.hpp"
#include "simulate/fitted/discrete_trend.hpp"

namespace marklab {
namespace {

class Refitted : public MarkNull {
 public:
  Refitted(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces)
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

class Redrawn : public MarkNull {
 public:
  Redrawn(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces, MarkFamily family)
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

}  // namespace

NullModel::Maker refitting(const SortedPattern& pattern, const Plan& plan) {
  const auto surfaces = std::make_shared<const TrendSurfaces>(pattern.points(), pattern.space().box(), plan.null.trend);
  return [surfaces, chosen = plan.null.trend.family](Marks marks) -> std::unique_ptr<MarkNull> {
    const MarkFamily family = chosen ? *chosen : (marks.problem.empty() ? family_of(marks) : MarkFamily::kCategories);
    if (family == MarkFamily::kContinuous) return std::make_unique<Refitted>(std::move(marks), surfaces);
    return std::make_unique<Redrawn>(std::move(marks), surfaces, family);
  };
}

void require_residual_form(const Statistic& statistic) {
  if (statistic.type->make_for_residuals != nullptr) return;
  fail(
      "the trend test works on residuals of mean 0, for which {} makes no sense. Use variogram, shimatani or "
      "covariance",
      quote(statistic.name));
}

}  // namespace marklab
