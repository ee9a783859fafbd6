#include "inference/local/discoveries.hpp"

#include <algorithm>
#include <cmath>

namespace marklab {
namespace {

std::size_t distances_outside(const Envelope& envelope, bool above) {
  std::size_t count = 0;
  for (const Departure& run : envelope.departures) count += run.above == above ? run.last + 1 - run.first : 0;
  return count;
}

/// Looks at the tests without a discovery. Points at the least possible p-value might have passed with more
/// permutations.
void doubt_permutations(Result& result) {
  const auto curves = static_cast<double>(result.plan.test.permutations + 1);
  const auto has_least_p = [&](const PointTest& point) { return std::round(point.envelope.p_value * curves) <= 1; };
  const auto may_have_missed = [&](const MarkTest& test) {
    return !test.envelope.rejected && std::any_of(test.points.begin(), test.points.end(), has_least_p);
  };
  if (std::any_of(result.tests.begin(), result.tests.end(), may_have_missed))
    result.doubts.emplace_back(doubt::TooFewForDiscoveries{});
}

/// Each point is compared with the pooled marks of all others. A large patch shifts those, and then ordinary points
/// differ from them too.
void doubt_pooled_marks(Result& result) {
  // results/local-patch shows the points far from a patch begin to stand out when about this share of all points do.
  constexpr double kLargeShare = 0.2;
  doubt::LargePatch largest{0, 0};
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const MarkTest& test = result.tests[k];
    const double share = static_cast<double>(discoveries(result, test).size()) /
                         std::max(1.0, static_cast<double>(count_tested_points(test)));
    if (share > largest.share) largest = {k, share};
  }
  if (largest.share >= kLargeShare) result.doubts.emplace_back(largest);
}

}  // namespace

std::size_t count_tested_points(const MarkTest& test) {
  return std::count_if(test.points.begin(), test.points.end(), [](const PointTest& point) { return point.is_tested; });
}

std::vector<std::size_t> discoveries(const Result& result, const MarkTest& test) {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < test.points.size(); ++k) {
    if (stands_out(result, test.points[k])) found.push_back(k);
  }
  const auto outside = [&](std::size_t k) {
    return distances_outside(test.points[k].envelope, true) + distances_outside(test.points[k].envelope, false);
  };
  std::stable_sort(found.begin(), found.end(), [&](std::size_t a, std::size_t b) { return outside(a) > outside(b); });
  return found;
}

std::string side_of(const Envelope& envelope) {
  if (envelope.departures.empty()) return "";
  return distances_outside(envelope, true) >= distances_outside(envelope, false) ? "above" : "below";
}

double permutations_for_one_discovery(double tests, double alpha) {
  // Without this margin, rounding could lift a whole quotient to the next number.
  constexpr double kRoundingMargin = 1e-6;
  return std::ceil(tests / alpha - kRoundingMargin) - 1;
}

void add_local_doubts(Result& result) {
  doubt_permutations(result);
  doubt_pooled_marks(result);
}

}  // namespace marklab
