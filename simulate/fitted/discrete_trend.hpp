#pragma once

#include <memory>
#include <vector>

#include "simulate/fitted/trend.hpp"

namespace marklab {

/// Binary with two values; categories for text, and for up to six values that are not sparse counts; counts for whole
/// numbers from 0 up, of which a tenth are at most 5.
MarkFamily family_of(const Marks& marks);

/// The trend of a mark whose spread is tied to its mean. Each point has a fitted distribution, and a quantile in it
/// at which its own mark lies. A labelling shuffles the quantiles, and so draws each point a new mark at its chances.
class DiscreteTrend {
 public:
  /// Throws Untestable unless the marks are of this family.
  DiscreteTrend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks, MarkFamily family);

  /// The numbers whose residuals are tested: the mark itself, or each category's indicator.
  [[nodiscard]] std::size_t components() const { return scores_.size(); }
  /// Of the first component.
  [[nodiscard]] const TrendFit& fit() const { return fit_; }
  [[nodiscard]] const std::vector<double>& quantiles() const { return quantiles_; }
  /// Whether a category is all but certain in one large part of the space, and all but absent in another.
  [[nodiscard]] bool is_abrupt() const { return is_abrupt_; }

  /// Turns a table of shuffled quantiles into a component's residuals, whose variances sum to 1 over the components.
  /// In the first block, lane 0 takes the observed marks.
  void refit(std::size_t component, float* table, bool first_block) const;

 private:
  void fit_categories(const Marks& marks);
  void fit_count_marks(const Marks& marks);
  /// A point's distribution function over the levels, at least up to `quantile` and `level`.
  void cumulate(std::size_t point, double quantile, std::size_t level, std::vector<double>& below) const;
  void describe_components();

  std::shared_ptr<const TrendSurfaces> surfaces_;
  std::vector<std::uint32_t> levels_;         ///< Of the observed marks.
  std::vector<std::vector<double>> chances_;  ///< By level and point; none for counts.
  std::vector<double> means_;                 ///< Of counts.
  double size_ = 0;
  std::vector<std::vector<float>> scores_;  ///< By component and level; empty if a level is its own score.
  std::vector<double> sizes_;               ///< The standard deviation that each component's residuals get.
  std::vector<double> quantiles_;
  TrendFit fit_;
  bool is_abrupt_ = false;
};

}  // namespace marklab
