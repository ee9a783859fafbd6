#include "simulate/fitted/field_model.hpp"

#include <array>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

/// The likelihood takes each point with its 10 nearest earlier neighbours. That is fewer than a draw uses, because the
/// search evaluates the likelihood many times, at a cost that grows as the cube of this number.
constexpr std::size_t kFitOrder = 11;

/// This many points' matrices are factorised side by side, so that the loops use vector instructions.
constexpr std::size_t kPointsSideBySide = 8;

/// The likelihood uses all the early steps, whose neighbours are far apart and so tell of long distances. The later
/// steps are thinned evenly to at most about the second number.
constexpr std::size_t kEarlySteps = 400;
constexpr std::size_t kLaterSteps = 1600;

/// The range is sought from this share of the points' mean spacing up to e times the pattern's extent. The data cannot
/// tell a shorter range from noise, or one longer range from another.
constexpr double kShortestRangeInSpacings = 0.1;
constexpr double kLongestLogRange = 1;

/// These keep the smooth part's share between about 0.25% and 99.9%. The noise that remains keeps the matrices
/// invertible.
constexpr double kLeastLogOdds = -6;
constexpr double kMostLogOdds = 7;

/// The search starts from the best point of this coarse grid, so that it is less likely to end in a poor local optimum.
/// The ranges are given as positions between the logarithms of the shortest and the longest range.
constexpr std::array kStartingRanges{0.2, 0.45, 0.7};
constexpr std::array kStartingLogOdds{-1.0, 2.0};

/// The search's step in the logarithm of the range is halved whenever no move helps, until the range is known to
/// several percent. A smoother model starts from the rougher model's optimum, and so with a shorter step.
constexpr double kFirstStep = 0.6;
constexpr double kFirstStepAfterRougherFit = 0.3;
constexpr double kLastStep = 0.05;

/// A step in the log odds is this many times as long as a step in the logarithm of the range.
constexpr double kLogOddsPerStep = 3;

/// A move must lower the deviance by this much, so that the search does not creep along a flat ridge.
constexpr double kLeastDevianceGain = 0.01;

/// If one smoothness fits worse than the best by this much, a still smoother field is not tried.
constexpr double kClearlyWorseDeviance = 2;

constexpr std::size_t kPackedEntries = kFitOrder * (kFitOrder + 1) / 2;

/// Returns an entry's index in a lower triangle that is stored row by row.
constexpr std::size_t packed(std::size_t row, std::size_t column) { return row * (row + 1) / 2 + column; }

/// The distances and values for several points side by side. Each point comes last, after its neighbours. A missing
/// neighbour is infinitely far away.
struct Neighbourhoods {
  using Row = std::array<double, kPointsSideBySide>;
  std::array<std::array<float, kPointsSideBySide>, kPackedEntries> distances{};
  std::array<Row, kFitOrder> values{};
  std::size_t used = 0;
};

/// A table of the correlation, which saves an exponential for each matrix entry. Its steps are so fine that linear
/// interpolation errs by far less than the least noise that a fit may have.
class CorrelationTable {
 public:
  explicit CorrelationTable(double smoothness) {
    const FieldModel unit{smoothness};
    for (std::size_t k = 0; k <= kSteps; ++k) values_[k] = unit.correlation(static_cast<double>(k) / kStepsPerRange);
  }

  [[nodiscard]] double at(double ranges) const {
    const double position = std::min<double>(ranges * kStepsPerRange, kSteps - 1);
    const auto step = static_cast<int>(position);
    return values_[step] + (position - step) * (values_[step + 1] - values_[step]);
  }

 private:
  static constexpr std::size_t kStepsPerRange = 256;
  /// The table ends at 20 ranges, where the correlation is below 1e-8.
  static constexpr std::size_t kSteps = 20 * kStepsPerRange;
  std::array<double, kSteps + 1> values_{};
};

class FieldLikelihood {
 public:
  /// Distances, and so the ranges of the models, are measured in multiples of `unit`.
  FieldLikelihood(const Conditioning& conditioning, std::span<const double> values, double unit) {
    const std::size_t stride = 1 + conditioning.size() / (kEarlySteps + kLaterSteps);
    for (std::size_t step = 0; step < conditioning.size(); step += step < kEarlySteps ? 1 : stride, ++count_) {
      if (count_ % kPointsSideBySide == 0) {
        for (auto& row : sets_.emplace_back().distances) row.fill(std::numeric_limits<float>::infinity());
      }
      Neighbourhoods& set = sets_.back();
      const auto near = conditioning.neighbours(step);
      const std::size_t first = kFitOrder - 1 - std::min(near.size(), kFitOrder - 1);
      const auto member = [&](std::size_t k) { return k + 1 == kFitOrder ? step : near[k - first]; };
      for (std::size_t row = first; row < kFitOrder; ++row) {
        set.values[row][set.used] = values[conditioning.order()[member(row)]];
        for (std::size_t column = first; column < row; ++column)
          set.distances[packed(row, column)][set.used] = static_cast<float>(
              length(conditioning.places()[member(row)] - conditioning.places()[member(column)]) / unit);
      }
      ++set.used;
    }
  }

  /// Returns minus twice the restricted log-likelihood at the best variance, up to a constant.
  [[nodiscard]] double deviance(const FieldModel& model) const {
    double determinant = 0;
    double squares = 0;
    double sum = 0;
    double ones = 0;
    for (const Neighbourhoods& set : sets_) {
      const auto [sds, values, units] = whiten(set, model);
      double product = 1;
      for (std::size_t k = 0; k < set.used; ++k) {
        product *= sds[k];
        squares += square(values[k]);
        sum += values[k] * units[k];
        ones += square(units[k]);
      }
      determinant += 2 * std::log(product);
    }
    return determinant + std::log(ones) + static_cast<double>(count_ - 1) * std::log(squares - square(sum) / ones);
  }

 private:
  using Row = Neighbourhoods::Row;

  /// Factorises each point's correlation matrix by Cholesky's method. Returns the point's standard deviation given its
  /// neighbours, and the standardised errors with which they predict its value and the constant 1.
  static std::array<Row, 3> whiten(const Neighbourhoods& set, const FieldModel& model) {
    static const std::array tables{CorrelationTable(0.5), CorrelationTable(1.5), CorrelationTable(2.5)};
    const CorrelationTable& table = tables.at(static_cast<std::size_t>(model.smoothness));
    const double per_range = 1 / model.range;
    // The factor's diagonal is stored as reciprocals.
    std::array<Row, kPackedEntries> factor{};
    std::array<Row, kFitOrder> values = set.values;
    std::array<Row, kFitOrder> units{};
    Row sds{};
    const auto subtract_product = [](Row& from, const Row& a, const Row& b) {
#pragma omp simd
      for (std::size_t k = 0; k < kPointsSideBySide; ++k) from[k] -= a[k] * b[k];
    };
    for (std::size_t row = 0; row < kFitOrder; ++row) {
      Row unexplained{};
      unexplained.fill(1);
      units[row].fill(1);
      for (std::size_t column = 0; column < row; ++column) {
        Row entry{};
        for (std::size_t k = 0; k < kPointsSideBySide; ++k)
          entry[k] = model.share * table.at(per_range * set.distances[packed(row, column)][k]);
        for (std::size_t inner = 0; inner < column; ++inner)
          subtract_product(entry, factor[packed(row, inner)], factor[packed(column, inner)]);
        for (std::size_t k = 0; k < kPointsSideBySide; ++k) entry[k] *= factor[packed(column, column)][k];
        factor[packed(row, column)] = entry;
        subtract_product(unexplained, entry, entry);
        subtract_product(values[row], entry, values[column]);
        subtract_product(units[row], entry, units[column]);
      }
      for (std::size_t k = 0; k < kPointsSideBySide; ++k) {
        sds[k] = std::sqrt(unexplained[k]);
        const double inverse = factor[packed(row, row)][k] = 1 / sds[k];
        values[row][k] *= inverse;
        units[row][k] *= inverse;
      }
    }
    return {sds, values.back(), units.back()};
  }

  std::vector<Neighbourhoods> sets_;
  std::size_t count_ = 0;
};

/// A point of the search, in terms of the logarithm of the range and the log odds of the smooth part's share.
struct FieldTrial {
  double smoothness;
  double log_range;
  double log_odds;
  double deviance = kInfinity;

  [[nodiscard]] FieldModel model() const {
    return {.smoothness = smoothness, .range = std::exp(log_range), .share = 1 / (1 + std::exp(-log_odds))};
  }
};

}  // namespace

NoiseFloor::NoiseFloor(const Conditioning& conditioning, double least_share) : least_share_(least_share) {
  // Only a mean over the gaps is needed, and it is computed for every trial, so a sample of this size is used.
  constexpr std::size_t kEnoughGaps = 200;
  const auto& places = conditioning.places();
  for (std::size_t step = 1; least_share > 0 && step < places.size(); step += 1 + places.size() / kEnoughGaps)
    gaps_.push_back(length(places[step] - places[conditioning.neighbours(step)[0]]));
}

double NoiseFloor::most_odds(const FieldModel& model) const {
  // This is the share of the smooth part's variance that shows between neighbours.
  double roughness = 0;
  for (const double gap : gaps_) roughness += (1 - model.correlation(gap)) / static_cast<double>(gaps_.size());
  return roughness > 0 ? std::max(0.0, 1 - least_share_) / (least_share_ * roughness) : kInfinity;
}

FieldModel fit_field(const Conditioning& conditioning, std::span<const double> values, const NoiseFloor& floor) {
  const double extent = Box::of(conditioning.places()).longer_side();
  if (extent == 0) return {};
  const FieldLikelihood likelihood(conditioning, values, extent);
  const double shortest = std::log(kShortestRangeInSpacings / std::sqrt(static_cast<double>(values.size())));
  // This tries a point of the search, within the limits. It replaces `best` and returns true if the point is better.
  const auto improve = [&](FieldTrial& best, double log_range, double log_odds) {
    FieldTrial trial{.smoothness = best.smoothness,
                     .log_range = std::clamp(log_range, shortest, kLongestLogRange),
                     .log_odds = log_odds};
    const double most_odds =
        floor.most_odds({.smoothness = trial.smoothness, .range = extent * std::exp(trial.log_range)});
    trial.log_odds = std::clamp(std::min(log_odds, std::log(most_odds)), kLeastLogOdds, kMostLogOdds);
    trial.deviance = likelihood.deviance(trial.model());
    const bool is_better = trial.deviance < best.deviance - kLeastDevianceGain;
    if (is_better) best = trial;
    return is_better;
  };

  FieldTrial here{.smoothness = 0.5, .log_range = 0, .log_odds = 0};
  for (const double along : kStartingRanges) {
    for (const double log_odds : kStartingLogOdds)
      improve(here, std::lerp(shortest, kLongestLogRange, along), log_odds);
  }
  FieldTrial best = here;
  for (const double smoothness : {0.5, 1.5, 2.5}) {
    here = {.smoothness = smoothness, .log_range = here.log_range, .log_odds = here.log_odds};
    improve(here, here.log_range, here.log_odds);
    for (double step = smoothness < 1 ? kFirstStep : kFirstStepAfterRougherFit; step > kLastStep;) {
      bool moved = false;
      for (const auto& [across, up] : {std::pair{-step, 0.0}, {0.0, kLogOddsPerStep * step}}) {
        moved = improve(here, here.log_range + across, here.log_odds + up) ||
                improve(here, here.log_range - across, here.log_odds - up) || moved;
      }
      if (!moved) step /= 2;
    }
    if (here.deviance > best.deviance + kClearlyWorseDeviance) break;
    if (here.deviance < best.deviance) best = here;
  }
  FieldModel model = best.model();
  model.range *= extent;
  return model;
}

}  // namespace marklab
