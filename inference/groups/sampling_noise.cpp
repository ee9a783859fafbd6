#include "inference/groups/sampling_noise.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace marklab {
namespace {

/// Returns the value about which a mark's curve lies under random labelling, or NaN if that value says nothing about
/// the curve's bias. The value is the same at all distances, so its estimates are averaged, weighted by precision.
double level_by_chance(const PatternCurve& curve) {
  const CurveMoments& moments = curve.test.moments;
  if (moments.mean.empty()) return kNaN;
  // A statistic such as k-cross has no bias. Nor has a connection, whose level is meant to follow the shares.
  if (curve.test.statistic.type->is_k_function || curve.test.statistic.type->follows_shares) return kNaN;
  double sum = 0;
  double weights = 0;
  for (std::size_t k = 0; k < moments.mean.size(); ++k) {
    if (!(moments.variance[k] > 0)) continue;
    const double plain = curve.plain.empty() ? 1 : curve.plain[k];
    sum += plain * moments.mean[k] / moments.variance[k];
    weights += square(plain) / moments.variance[k];
  }
  return sum / weights;
}

/// Returns each pattern's level by chance minus the mean of those levels. A pattern without a level gets 0.
std::vector<double> relative_levels(std::span<const PatternCurve> curves) {
  std::vector<double> levels(curves.size());
  std::transform(curves.begin(), curves.end(), levels.begin(), level_by_chance);
  std::vector<double> known = levels;
  std::erase_if(known, [](double level) { return !std::isfinite(level); });
  const double centre = known.empty() ? 0 : mean(known);
  for (double& level : levels) level = std::isfinite(level) ? level - centre : 0;
  return levels;
}

/// Returns the mean of the patterns' curves, each weighted by its pairs. It is 0 where no pattern has a value.
template <class CurveOf>
std::vector<double> pooled_curve(std::span<const PatternCurve> curves, std::size_t distances, const CurveOf& curve_of) {
  std::vector<double> sums(distances);
  std::vector<double> weights(distances);
  for (const PatternCurve& curve : curves) {
    const std::vector<double>& values = curve_of(curve);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!std::isfinite(values[k])) continue;
      sums[k] += curve.pairs * values[k];
      weights[k] += curve.pairs;
    }
  }
  for (std::size_t k = 0; k < distances; ++k) sums[k] = weights[k] > 0 ? sums[k] / weights[k] : 0;
  return sums;
}

/// Returns the share of a pattern's pairs that its curve rests on at each distance, under the null hypothesis. It is 0
/// for a mark correlation, which is a mean over the pairs and does not count them.
std::vector<double> shares_of_pairs(std::span<const PatternCurve> curves, const DistanceScale& scale) {
  const auto& r = scale.r;
  auto shares = pooled_curve(
      curves, r.size(), [](const PatternCurve& curve) -> const auto& { return curve.plain; });
  const bool is_cumulative = std::any_of(curves.begin(), curves.end(),
                                         [](const PatternCurve& curve) { return curve.test.function == Function::kK; });
  double whole = shares.back();
  if (!is_cumulative) {
    // A Gaussian kernel is as noisy as a plain count over this width.
    const double width = 2 * std::sqrt(std::numbers::pi) * scale.smoothing_bandwidth;
    whole = 0;
    for (std::size_t k = 0; k < r.size(); ++k) {
      shares[k] *= std::pow(std::max(r[k], scale.smoothing_bandwidth), static_cast<double>(scale.dimension - 1));
      whole += shares[k] * r[1] / width;
    }
  }
  for (double& share : shares) share = whole > 0 ? std::min(1.0, share / whole) : 0;
  return shares;
}

}  // namespace

std::vector<SamplingNoise> sampling_noise(std::span<const PatternCurve> curves, std::span<const std::size_t> subject_of,
                                          std::size_t subjects, const DistanceScale& scale) {
  const std::size_t distances = scale.r.size();
  const std::vector<double> zeros(distances);
  std::vector noises(subjects, SamplingNoise{zeros, zeros, zeros});
  std::vector counts(subjects, zeros);
  const std::vector<double> levels = relative_levels(curves);
  const std::vector<double> shares = shares_of_pairs(curves, scale);
  const std::vector<double> common = pooled_curve(
      curves, distances, [](const PatternCurve& curve) -> const auto& { return curve.test.envelope.observed; });
  for (std::size_t pattern = 0; pattern < curves.size(); ++pattern) {
    const auto& [test, plain, pairs, gaps] = curves[pattern];
    SamplingNoise& noise = noises[subject_of[pattern]];
    for (std::size_t k = 0; k < test.envelope.observed.size(); ++k) {
      if (!std::isfinite(test.envelope.observed[k])) continue;
      ++counts[subject_of[pattern]][k];
      const bool is_shuffled = !test.moments.mean.empty() && std::isfinite(test.moments.mean[k]);
      const double variance_of_marks = is_shuffled ? test.moments.variance[k] : 0;
      // This is the amount by which one more pair would raise the curve.
      const double one_pair = shares[k] > 0 ? common[k] / (pairs * shares[k]) : 0;
      noise.bias[k] += levels[pattern] * (plain.empty() ? 1 : plain[k]);
      // These are the cumulants of a sum over a Poisson number of pairs.
      noise.variance[k] += variance_of_marks + one_pair * common[k];
      noise.third[k] +=
          (is_shuffled ? test.moments.third[k] : 0) + 3 * one_pair * variance_of_marks + square(one_pair) * common[k];
    }
  }
  // A subject's curve is the mean of its patterns' curves, which are independent.
  for (std::size_t subject = 0; subject < subjects; ++subject) {
    for (std::size_t k = 0; k < distances; ++k) {
      const double count = std::max(1.0, counts[subject][k]);
      noises[subject].bias[k] /= count;
      noises[subject].variance[k] /= square(count);
      noises[subject].third[k] /= square(count) * count;
    }
  }
  return noises;
}

}  // namespace marklab
