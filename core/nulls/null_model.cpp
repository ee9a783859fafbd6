#include "core/nulls/null_model.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

class Shuffled : public MarkNull {
 public:
  explicit Shuffled(Marks marks) : values_(std::move(marks)) {}

  TestFunction test_function(const Statistic& statistic) override {
    require_suitable(values_.marks(), statistic);
    return statistic.type->make(values_, statistic);
  }

  void fill(LabellingBlock& block, const Codes& codes, float* table) const override { block.shuffle(*codes, table); }

 private:
  MarkValues values_;
};

/// The residuals from a trend are shuffled, and the trend is fitted anew each time.
class Refitted : public MarkNull {
 public:
  Refitted(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces)
      : marks_(std::move(marks)), surfaces_(std::move(surfaces)) {}

  TestFunction test_function(const Statistic& statistic) override {
    if (marks_.problem.empty() && (marks_.is_categorical() || statistic.type->make_for_residuals == nullptr)) {
      fail<Untestable>("the trend test needs marks that are numbers, and variogram, shimatani or covariance");
    }
    require_suitable(marks_, statistic);
    if (!trend_) pool_.emplace(Marks{.values = trend_.emplace(surfaces_, marks_).pool()});
    return statistic.type->make_for_residuals(*pool_, statistic);
  }

  void fill(LabellingBlock& block, const Codes& codes, float* table) const override {
    block.shuffle(*codes, table);
    trend_->refit(table, block.first_lane() == 0);
  }

  [[nodiscard]] TrendFit fit() const override { return trend_ ? trend_->fit() : TrendFit(); }

 private:
  Marks marks_;
  std::shared_ptr<const TrendSurfaces> surfaces_;
  std::optional<Trend> trend_;
  std::optional<MarkValues> pool_;
};

bool constant_within_groups(const Marks& marks, const std::vector<std::uint32_t>& groups) {
  std::map<std::uint32_t, double> first_values;
  for (std::size_t k = 0; k < groups.size() && k < marks.values.size(); ++k) {
    if (first_values.try_emplace(groups[k], marks.values[k]).first->second != marks.values[k]) return false;
  }
  return !first_values.empty();
}

NullModel::Maker shuffling(const SortedPattern& pattern, const Settings&) {
  return [groups = pattern.groups()](Marks marks) {
    if (constant_within_groups(marks, groups))
      marks.problem = "the mark is constant within each group, so every shuffle is the same";
    return std::make_unique<Shuffled>(std::move(marks));
  };
}

NullModel::Maker refitting(const SortedPattern& pattern, const Settings& settings) {
  const auto surfaces =
      std::make_shared<const TrendSurfaces>(pattern.tree().points(), pattern.space().box(), settings.trend);
  return [surfaces](Marks marks) { return std::make_unique<Refitted>(std::move(marks), surfaces); };
}

}  // namespace

const std::vector<NullModel>& null_models() {
  static const std::vector<NullModel> models{
      {.name = "labelling", .words = "random labelling", .prepare = shuffling, .ignores_trends = true},
      {.name = "trend",
       .words = "the trend alone",
       .prepare = refitting,
       .default_statistics = "variogram",
       .tests_residuals = true},
      {.name = "within:COLUMN", .words = "random labelling within", .prepare = shuffling, .needs_groups = true}};
  return models;
}

const NullModel& null_model_of(const Settings& settings) { return entry_named(null_models(), settings.null_model); }

std::vector<Statistic> statistics_for(const Settings& settings, bool categorical) {
  if (!settings.statistics.empty()) return settings.statistics;
  return parse_statistics(categorical ? "equality" : null_model_of(settings).default_statistics);
}

}  // namespace marklab
