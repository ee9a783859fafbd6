#pragma once

// This is the null model `trend` for binary marks, categories and counts. The spread of such a mark is tied to its
// mean, so its residuals cannot be shuffled. Instead each point gets a fitted distribution, and the quantile at which
// its own mark lies in that distribution. A labelling shuffles the quantiles, and so gives each point a new mark from
// its own distribution.

#include <memory>
#include <vector>

#include "simulate/fitted/trend.hpp"

namespace marklab {

/// Guesses which family suits the marks. A mark with two values is binary. Text is categories, and so are a few
/// different numbers, unless they look like low counts with a rare value. Whole numbers of which many are small are
/// counts, and anything else is continuous.
MarkFamily family_of(const Marks& marks);

class DiscreteTrend {
 public:
  /// Throws Untestable if the marks are not of this family, if they have too many categories, or if the trend leaves no
  /// residuals.
  DiscreteTrend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks, MarkFamily family);

  /// Returns the number of variables whose residuals are tested. Text with more than two categories has an indicator
  /// for each category. Any other mark is a single variable.
  [[nodiscard]] std::size_t components() const { return scores_.size(); }

  /// Returns the first component's residuals. The mean and the scale are empty if the mark is text.
  [[nodiscard]] const TrendFit& fit() const { return fit_; }
  [[nodiscard]] const std::vector<double>& quantiles() const { return quantiles_; }
  /// Whether a category is all but certain in one large part of the space, and all but absent in another.
  [[nodiscard]] bool is_abrupt() const { return is_abrupt_; }

  /// Turns a table of shuffled quantiles into a component's residuals, in place. In each lane, the residuals' variances
  /// sum to 1 over the components. In the first block of lanes, lane 0 takes the observed marks.
  void refit(std::size_t component, float* table, bool first_block) const;

 private:
  void fit_categories(const Marks& marks);
  void fit_count_marks(const Marks& marks);

  /// Fills `below` with a point's distribution function over the levels, at least as far as `quantile` and `level`.
  void cumulate(std::size_t point, double quantile, std::size_t level, std::vector<double>& below) const;

  /// Computes the observed marks' residuals, and each component's share of their variance.
  void measure_residuals();

  std::shared_ptr<const TrendSurfaces> surfaces_;
  /// Each point's observed level, which is the count itself or the rank of its category.
  std::vector<std::uint32_t> levels_;
  /// The fitted chances, by level and then by point. This is empty for counts.
  std::vector<std::vector<double>> chances_;
  /// For counts, the negative binomial's mean at each point, and its size parameter.
  std::vector<double> means_;
  double count_size_ = 0;
  /// The number that stands for each level, by component. For counts the one list is empty, and a level stands for
  /// itself.
  std::vector<std::vector<float>> scores_;
  /// The standard deviation to which each component's residuals are scaled.
  std::vector<double> component_sds_;
  std::vector<double> quantiles_;
  TrendFit fit_;
  bool is_abrupt_ = false;
};

}  // namespace marklab
