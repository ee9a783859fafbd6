#include "simulate/fitted/field_model.hpp"

#include <array>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

constexpr std::size_t kFitOrder = 11;  // A point and its neighbours.
constexpr std::size_t kFitAbreast = 8;
constexpr std::size_t kEarlySteps = 400;  // They tell of long distances, and all count.
constexpr std::size_t kLaterSteps = 1600;
constexpr std::size_t kPackedEntries = kFitOrder * (kFitOrder + 1) / 2;

constexpr std::size_t packed(std::size_t row, std::size_t column) { return row * (row + 1) / 2 + column; }

/// Several points side by side, each the last among its neighbours. A missing neighbour is infinitely far.
struct Neighbourhoods {
  using Row = std::array<double, kFitAbreast>;
  std::array<std::array<float, kFitAbreast>, kPackedEntries> distances{};
  std::array<Row, kFitOrder> values{};
  std::size_t used = 0;
};

/// A correlation in steps so fine that a line between them errs by far less than the least noise.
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
  static constexpr std::size_t kSteps = 20 * kStepsPerRange;
  std::array<double, kSteps + 1> values_{};
};

class FieldLikelihood {
 public:
  FieldLikelihood(const Conditioning& conditioning, std::span<const double> values, double unit) {
    const std::size_t stride = 1 + conditioning.size() / (kEarlySteps + kLaterSteps);
    for (std::size_t step = 0; step < conditioning.size(); step += step < kEarlySteps ? 1 : stride, ++count_) {
      if (count_ % kFitAbreast == 0) {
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

  /// Minus twice the logarithm, at the best variance.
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

  /// The last row of a Cholesky factorisation: each point's conditional spread, and what it leaves of a value and of 1.
  static std::array<Row, 3> whiten(const Neighbourhoods& set, const FieldModel& model) {
    static const std::array tables{CorrelationTable(0.5), CorrelationTable(1.5), CorrelationTable(2.5)};
    const CorrelationTable& table = tables.at(static_cast<std::size_t>(model.smoothness));
    const double per_range = 1 / model.range;
    std::array<Row, kPackedEntries> factor{};  // With reciprocals on the diagonal.
    std::array<Row, kFitOrder> values = set.values;
    std::array<Row, kFitOrder> units{};
    Row sds{};
    const auto take_off = [](Row& from, const Row& a, const Row& b) {
#pragma omp simd
      for (std::size_t k = 0; k < kFitAbreast; ++k) from[k] -= a[k] * b[k];
    };
    for (std::size_t row = 0; row < kFitOrder; ++row) {
      Row left{};
      left.fill(1);
      units[row].fill(1);
      for (std::size_t column = 0; column < row; ++column) {
        Row entry{};
        for (std::size_t k = 0; k < kFitAbreast; ++k)
          entry[k] = model.share * table.at(per_range * set.distances[packed(row, column)][k]);
        for (std::size_t inner = 0; inner < column; ++inner)
          take_off(entry, factor[packed(row, inner)], factor[packed(column, inner)]);
        for (std::size_t k = 0; k < kFitAbreast; ++k) entry[k] *= factor[packed(column, column)][k];
        factor[packed(row, column)] = entry;
        take_off(left, entry, entry);
        take_off(values[row], entry, values[column]);
        take_off(units[row], entry, units[column]);
      }
      for (std::size_t k = 0; k < kFitAbreast; ++k) {
        sds[k] = std::sqrt(left[k]);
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

/// A place in the search: the logarithm of the range, and the log odds of the share.
struct FieldTrial {
  double smoothness;
  double log_range;
  double log_odds;
  double deviance = kInfinity;

  [[nodiscard]] FieldModel model() const { return {smoothness, std::exp(log_range), 1 / (1 + std::exp(-log_odds))}; }
};

}  // namespace

NoiseFloor::NoiseFloor(const Conditioning& conditioning, double least_share) : least_share_(least_share) {
  constexpr std::size_t kEnoughGaps = 200;
  const auto& places = conditioning.places();
  for (std::size_t step = 1; least_share > 0 && step < places.size(); step += 1 + places.size() / kEnoughGaps)
    gaps_.push_back(length(places[step] - places[conditioning.neighbours(step)[0]]));
}

double NoiseFloor::most_odds(const FieldModel& model) const {
  double roughness = 0;  // The share of the smooth part's variance that shows between neighbours.
  for (const double gap : gaps_) roughness += (1 - model.correlation(gap)) / static_cast<double>(gaps_.size());
  return roughness > 0 ? std::max(0.0, 1 - least_share_) / (least_share_ * roughness) : kInfinity;
}

FieldModel fit_field(const Conditioning& conditioning, std::span<const double> values, const NoiseFloor& floor) {
  const double extent = Box::of(conditioning.places()).longer_side();
  if (extent == 0) return {};
  const FieldLikelihood likelihood(conditioning, values, extent);
  const double shortest = std::log(0.1 / std::sqrt(static_cast<double>(values.size())));
  const auto improve = [&](FieldTrial& best, double log_range, double log_odds) {
    FieldTrial trial{best.smoothness, std::clamp(log_range, shortest, 1.0), log_odds};
    const double most_odds = floor.most_odds({trial.smoothness, extent * std::exp(trial.log_range)});
    trial.log_odds = std::clamp(std::min(log_odds, std::log(most_odds)), -6.0, 7.0);
    trial.deviance = likelihood.deviance(trial.model());
    const bool is_better = trial.deviance < best.deviance - 0.01;
    if (is_better) best = trial;
    return is_better;
  };

  FieldTrial here{0.5, 0, 0};
  for (const double along : {0.2, 0.45, 0.7}) {
    for (const double log_odds : {-1.0, 2.0}) improve(here, std::lerp(shortest, 1.0, along), log_odds);
  }
  FieldTrial best = here;
  for (const double smoothness : {0.5, 1.5, 2.5}) {
    here = {smoothness, here.log_range, here.log_odds};
    improve(here, here.log_range, here.log_odds);
    for (double step = smoothness < 1 ? 0.6 : 0.3; step > 0.05;) {
      bool moved = false;
      for (const auto& [across, up] : {std::pair{-step, 0.0}, {0.0, 3 * step}}) {
        moved = improve(here, here.log_range + across, here.log_odds + up) ||
                improve(here, here.log_range - across, here.log_odds - up) || moved;
      }
      if (!moved) step /= 2;
    }
    if (here.deviance > best.deviance + 2) break;  // A smoother one would be worse yet.
    if (here.deviance < best.deviance) best = here;
  }
  FieldModel model = best.model();
  model.range *= extent;
  return model;
}

}  // namespace marklab
