#include "simulate/fitted/mean_fit.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

constexpr int kMostFitRounds = 25;
// The best fit flattens a peak, and with it the spread that marks have there. So the last rounds are less stiff.
constexpr int kSuppleRounds = 3;
constexpr double kSuppleness = 8;
constexpr double kPoissonSize = 1e6;

struct Logistic {
  static double link(double chance) { return std::log(chance / (1 - chance)); }
  static double mean_at(double predictor) { return 1 / (1 + std::exp(-std::clamp(predictor, -9.0, 9.0))); }
  static double slope(double chance) { return chance * (1 - chance); }
  static double spread(double chance) { return slope(chance); }
  static void learn(std::span<const double>, std::span<const double>, double) {}
};

struct NegativeBinomial {
  double least;
  double most;
  double size = 2;

  static double link(double expected) { return std::log(expected); }
  [[nodiscard]] double mean_at(double predictor) const { return std::clamp(std::exp(predictor), least, most); }
  static double slope(double expected) { return expected; }
  [[nodiscard]] double spread(double expected) const { return expected + square(expected) / size; }
  /// By moments, with the weights that the last size makes efficient.
  void learn(std::span<const double> counts, std::span<const double> means, double used) {
    const double inflation = 1 / std::max(0.3, 1 - used / static_cast<double>(counts.size()));
    double excess = 0;
    double squares = 0;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const double weight = 1 / square(1 + means[k] / size);
      excess += weight * (inflation * square(counts[k] - means[k]) - means[k]);
      squares += weight * square(means[k]);
    }
    size = 1 / std::clamp(excess / squares, 1 / kPoissonSize, 20.0);
  }
};

/// Reweighted least squares, with Wood and Fasiolo's (2017) update of the penalty's weight in each round.
template <class Family>
std::vector<double> fit_surface(const SurfaceBasis& basis, std::span<const double> values, Family& family) {
  const auto terms = static_cast<Eigen::Index>(basis.terms);
  const Eigen::MatrixXd penalty = Eigen::Map<const Eigen::MatrixXd>(basis.penalty.data(), terms, terms);
  const double centre = mean(values);
  std::vector<double> means(values.size());
  std::transform(values.begin(), values.end(), means.begin(), [&](double value) { return (value + 3 * centre) / 4; });
  double stiffness = 1;
  int last_round = kMostFitRounds;
  for (int round = 0; round < last_round; ++round) {
    Eigen::MatrixXd normal = stiffness * penalty;
    Eigen::VectorXd right = Eigen::VectorXd::Zero(terms);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double slope = family.slope(means[k]);
      const double weight = square(slope) / family.spread(means[k]);
      const double target = family.link(means[k]) + (values[k] - means[k]) / slope;
      const std::uint16_t* columns = basis.columns.data() + k * basis.width;
      const double* row = basis.values.data() + k * basis.width;
      for (std::size_t a = 0; a < basis.width; ++a) {
        const double weighted = weight * row[a];
        right[columns[a]] += weighted * target;
        for (std::size_t b = a; b < basis.width; ++b) normal(columns[b], columns[a]) += weighted * row[b];
      }
    }
    normal.diagonal().array() += 1e-4;  // Holds a surface that would run off to infinity.
    const Eigen::LLT<Eigen::MatrixXd> factor(normal);
    const Eigen::VectorXd coefficients = factor.solve(right);
    double change = 0;  // In units of the sampling variance.
    for (std::size_t k = 0; k < values.size(); ++k) {
      double predictor = 0;
      for (std::size_t a = k * basis.width; a < (k + 1) * basis.width; ++a)
        predictor += basis.values[a] * coefficients[basis.columns[a]];
      const double fitted = family.mean_at(std::min(predictor, family.link(means[k]) + 3));
      change += square(fitted - means[k]) / family.spread(std::midpoint(fitted, means[k]));
      means[k] = fitted;
    }
    const double withheld = stiffness * Eigen::MatrixXd(factor.solve(penalty)).trace();
    family.learn(values, means, static_cast<double>(terms) - withheld);
    if (round > 1 && change < 0.1) last_round = std::min(last_round, round + 1 + kSuppleRounds);
    if (round + 1 + kSuppleRounds == last_round) stiffness /= kSuppleness;
    if (round + 1 + kSuppleRounds >= last_round) continue;
    const double roughness = coefficients.dot(penalty.lazyProduct(coefficients));
    stiffness =
        std::clamp((static_cast<double>(basis.penalty_rank) - withheld) / std::max(roughness, 1e-12), 0.003, 1e4);
  }
  return means;
}

}  // namespace

std::vector<double> fit_chances(const SurfaceBasis& basis, std::span<const double> indicator) {
  Logistic family;
  return fit_surface(basis, indicator, family);
}

CountFit fit_counts(const SurfaceBasis& basis, std::span<const double> counts) {
  NegativeBinomial family{mean(counts) / 1000, *std::max_element(counts.begin(), counts.end())};
  auto means = fit_surface(basis, counts, family);
  return {std::move(means), family.size};
}

}  // namespace marklab
