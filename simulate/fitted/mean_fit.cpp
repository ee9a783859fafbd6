#include "simulate/fitted/mean_fit.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

/// The fit has converged when the squared changes of the means in one round, each in units of its mark's variance, sum
/// to less than this. The limit on the rounds ends a fit that does not converge.
constexpr int kMostFitRounds = 25;
constexpr double kConvergedChange = 0.1;

/// The best penalty flattens a peak, and with it the spread that marks have there. The last rounds therefore use the
/// penalty divided by this number.
constexpr int kRelaxedRounds = 3;
constexpr double kPenaltyDivisor = 8;

/// The penalty's weight stays within these limits, because its update can run off to 0 or to infinity. The update
/// divides by the surface's roughness, which is 0 for a plane and so has a floor.
constexpr double kLeastStiffness = 0.003;
constexpr double kMostStiffness = 1e4;
constexpr double kLeastRoughness = 1e-12;

/// This is added to the diagonal. It holds back a surface that would run off to infinity, as where all marks are 0.
constexpr double kFitRidge = 1e-4;

/// A point's linear predictor may rise by this much in one round, so that an overshoot cannot blow up its exponential.
constexpr double kMostPredictorRise = 3;

/// A chance stays about 1e-4 away from 0 and 1, where its weight in the fit would vanish.
constexpr double kLargestLogit = 9;

/// A fitted mean count is at least the overall mean divided by this, so that its logarithm and its weight stay usable.
constexpr double kMeanToFloorRatio = 1000;

/// The negative binomial's dispersion is 1 / size. It stays between that of a size which is as good as Poisson, and a
/// limit that keeps a few outliers from making it huge.
constexpr double kPoissonSize = 1e6;
constexpr double kMostDispersion = 20;

/// Squared residuals are divided by the share of the degrees of freedom that the fit leaves. This floor keeps that
/// correction moderate when the points are few.
constexpr double kLeastResidualShare = 0.3;

/// Logistic and NegativeBinomial are the families that `fit_surface` takes. `link` turns a mean into the linear
/// predictor, and `mean_at` turns it back. `slope` is the derivative of the mean by the predictor.
struct Logistic {
  static double link(double chance) { return std::log(chance / (1 - chance)); }
  static double mean_at(double predictor) {
    return 1 / (1 + std::exp(-std::clamp(predictor, -kLargestLogit, kLargestLogit)));
  }
  static double slope(double chance) { return chance * (1 - chance); }
  static double variance_at(double chance) { return slope(chance); }
  static void update_dispersion(std::span<const double>, std::span<const double>, double) {}
};

struct NegativeBinomial {
  double least;
  double most;
  double size = 2;

  static double link(double expected) { return std::log(expected); }
  [[nodiscard]] double mean_at(double predictor) const { return std::clamp(std::exp(predictor), least, most); }
  static double slope(double expected) { return expected; }
  [[nodiscard]] double variance_at(double expected) const { return expected + square(expected) / size; }

  /// Estimates the size by the method of moments, with the weights that would be efficient at the previous size.
  void update_dispersion(std::span<const double> counts, std::span<const double> means, double degrees_used) {
    const double inflation = 1 / std::max(kLeastResidualShare, 1 - degrees_used / static_cast<double>(counts.size()));
    double excess = 0;
    double squares = 0;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const double weight = 1 / square(1 + means[k] / size);
      excess += weight * (inflation * square(counts[k] - means[k]) - means[k]);
      squares += weight * square(means[k]);
    }
    size = 1 / std::clamp(excess / squares, 1 / kPoissonSize, kMostDispersion);
  }
};

/// Returns the fitted means, by iteratively reweighted least squares. Each round also updates the penalty's weight,
/// `stiffness`, as Wood and Fasiolo (2017) do.
template <class Family>
std::vector<double> fit_surface(const SurfaceBasis& basis, std::span<const double> values, Family& family) {
  const auto terms = static_cast<Eigen::Index>(basis.terms);
  const Eigen::MatrixXd penalty = Eigen::Map<const Eigen::MatrixXd>(basis.penalty.data(), terms, terms);
  const double centre = mean(values);
  std::vector<double> means(values.size());
  // The means start three quarters of the way from each value to the overall mean, where the link is finite.
  std::transform(values.begin(), values.end(), means.begin(), [&](double value) { return (value + 3 * centre) / 4; });
  double stiffness = 1;
  int last_round = kMostFitRounds;
  for (int round = 0; round < last_round; ++round) {
    Eigen::MatrixXd normal = stiffness * penalty;
    Eigen::VectorXd right = Eigen::VectorXd::Zero(terms);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double slope = family.slope(means[k]);
      const double weight = square(slope) / family.variance_at(means[k]);
      const double target = family.link(means[k]) + (values[k] - means[k]) / slope;
      const std::uint16_t* columns = basis.columns.data() + k * basis.width;
      const double* row = basis.values.data() + k * basis.width;
      for (std::size_t a = 0; a < basis.width; ++a) {
        const double weighted = weight * row[a];
        right[columns[a]] += weighted * target;
        for (std::size_t b = a; b < basis.width; ++b) normal(columns[b], columns[a]) += weighted * row[b];
      }
    }
    normal.diagonal().array() += kFitRidge;
    const Eigen::LLT<Eigen::MatrixXd> factor(normal);
    const Eigen::VectorXd coefficients = factor.solve(right);
    double change = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      double predictor = 0;
      for (std::size_t a = k * basis.width; a < (k + 1) * basis.width; ++a)
        predictor += basis.values[a] * coefficients[basis.columns[a]];
      const double fitted = family.mean_at(std::min(predictor, family.link(means[k]) + kMostPredictorRise));
      change += square(fitted - means[k]) / family.variance_at(std::midpoint(fitted, means[k]));
      means[k] = fitted;
    }
    // These are the degrees of freedom that the penalty takes from the fit.
    const double withheld = stiffness * Eigen::MatrixXd(factor.solve(penalty)).trace();
    family.update_dispersion(values, means, static_cast<double>(terms) - withheld);
    if (round > 1 && change < kConvergedChange) last_round = std::min(last_round, round + 1 + kRelaxedRounds);
    if (round + 1 + kRelaxedRounds == last_round) stiffness /= kPenaltyDivisor;
    if (round + 1 + kRelaxedRounds >= last_round) continue;
    const double roughness = coefficients.dot(penalty.lazyProduct(coefficients));
    stiffness = std::clamp((static_cast<double>(basis.penalty_rank) - withheld) / std::max(roughness, kLeastRoughness),
                           kLeastStiffness, kMostStiffness);
  }
  return means;
}

}  // namespace

std::vector<double> fit_chances(const SurfaceBasis& basis, std::span<const double> indicator) {
  Logistic family;
  return fit_surface(basis, indicator, family);
}

CountFit fit_counts(const SurfaceBasis& basis, std::span<const double> counts) {
  NegativeBinomial family{.least = mean(counts) / kMeanToFloorRatio,
                          .most = *std::max_element(counts.begin(), counts.end())};
  auto means = fit_surface(basis, counts, family);
  return {.means = std::move(means), .size = family.size};
}

}  // namespace marklab
