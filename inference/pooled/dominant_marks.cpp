#include "inference/pooled/dominant_marks.hpp"

#include <algorithm>

namespace marklab {
namespace {

/// Chance hardly ever gives an abundant mark this strength.
constexpr double kLeastOwnStrength = 6;

PerGrid strengths_of(const ComparableSums& sums, std::size_t grids) {
  PerGrid strengths{};
  for (std::size_t grid = 0; grid < grids; ++grid) {
    double squares = 0;
    double count = 0;
    for (std::size_t k = grids + grid; k < sums.values.size(); k += grids, ++count) squares += square(sums.values[k]);
    if (squares > 0) strengths[grid] = std::max(0.0, sums.values[grid] / std::sqrt(squares / count));
  }
  return strengths;
}

/// A pattern adds to the variance of a mark's values, and so to the spread of its own shuffles. What it lends to others
/// follows the strength that it would have if its shuffles varied only as Poisson counts do.
PerGrid lending_strengths_of(const ComparableSums& sums, std::size_t grids) {
  // The root of a Poisson count has at most about this variance.
  constexpr double kVarianceOfPoissonRoot = 0.4;
  PerGrid strengths = strengths_of(sums, grids);
  for (double& strength : strengths) strength *= std::max(1.0, sums.variance_in_runs / kVarianceOfPoissonRoot);
  return strengths;
}

double largest_of(const PerGrid& values) { return *std::max_element(values.begin(), values.end()); }

}  // namespace

bool is_strong(const ComparableSums& sums, std::size_t grids) {
  return largest_of(strengths_of(sums, grids)) > kLeastOwnStrength;
}

std::vector<std::size_t> dominant_marks(std::span<const ComparableSums> sums, std::span<const double> shares,
                                        const StrongTotal& strong, std::size_t grids, double most_share) {
  // The copies are estimated only roughly. A wide margin costs little, since a mark that stays in the total can still
  // leave it in the next round.
  constexpr double kMargin = 8;
  // Copies that add less than this to the strength of the most abundant mark raise the false discovery rate by about
  // one point at most. A small panel is quick to test again, so it is spared even that.
  constexpr double kHarmlessStrength = 0.6;
  constexpr double kMarksOfLargePanel = 300;

  std::vector<std::pair<double, std::size_t>> by_strength;
  for (std::size_t mark = 0; mark < sums.size(); ++mark) {
    if (shares[mark] > 0 && !sums[mark].values.empty())
      by_strength.emplace_back(largest_of(strengths_of(sums[mark], grids)), mark);
  }
  std::sort(by_strength.rbegin(), by_strength.rend());

  // A mark that leaves the total is not tested again, so its pattern must be its own. It must therefore be stronger
  // than the marks before it could make it if they all had one pattern, in which case the roots of their copies add up.
  std::vector<std::size_t> dominant;
  PerGrid roots{};
  PerGrid lent{};
  for (const auto& [strongest, mark] : by_strength) {
    if (strongest <= kLeastOwnStrength) break;
    const PerGrid strengths = lending_strengths_of(sums[mark], grids);
    bool is_own = false;
    for (std::size_t grid = 0; grid < grids; ++grid)
      is_own = is_own || strengths[grid] > kLeastOwnStrength + kMargin * shares[mark] * square(roots[grid]);
    if (!is_own) continue;
    for (std::size_t grid = 0; grid < grids; ++grid) roots[grid] += std::sqrt(shares[mark] * strengths[grid]);
    if (shares[mark] > most_share) continue;
    most_share -= shares[mark];
    dominant.push_back(mark);
    for (std::size_t grid = 0; grid < grids; ++grid) lent[grid] += shares[mark] * strengths[grid];
  }

  std::sort(dominant.begin(), dominant.end());
  double largest_share = 0;
  for (const auto& [strongest, mark] : by_strength) {
    if (!std::binary_search(dominant.begin(), dominant.end(), mark))
      largest_share = std::max(largest_share, shares[mark]);
  }
  const double lent_together = strong.share * largest_of(lending_strengths_of(strong.sums, grids));
  const double harmless =
      kHarmlessStrength * std::min(1.0, static_cast<double>(by_strength.size()) / kMarksOfLargePanel);
  if (largest_share * std::max(largest_of(lent), lent_together) <= harmless) dominant.clear();
  return dominant;
}

}  // namespace marklab
