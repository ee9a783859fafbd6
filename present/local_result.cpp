#include "present/local_result.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

std::size_t distances_outside(const Envelope& envelope, bool above) {
  std::size_t count = 0;
  for (const Departure& run : envelope.departures) count += run.above == above ? run.last + 1 - run.first : 0;
  return count;
}

/// Of the tests without a discovery, the one that comes closest to one by its points at the least p-value.
std::string doubt_about_permutations(const PatternResult& result) {
  const auto curves = static_cast<double>(result.plan.test.permutations + 1);
  const double alpha = result.plan.test.envelope.alpha;
  double fewest = kInfinity;
  double for_one = 0;
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const auto& points = result.tests[k].points;
    if (points.empty() || result.tests[k].envelope.rejected) continue;
    const auto tested =
        std::count_if(points.begin(), points.end(), [](const PointTest& point) { return point.is_tested; });
    const auto least = std::count_if(points.begin(), points.end(),
                                     [&](const PointTest& point) { return point.envelope.p_value * curves < 1.5; });
    if (least == 0) continue;
    for_one = std::max(for_one, std::ceil(static_cast<double>(tested) / alpha - 1e-6) - 1);
    fewest = std::min(fewest, std::ceil(static_cast<double>(tested) / static_cast<double>(least) / alpha - 1e-6) - 1);
  }
  if (for_one == 0) return "";
  return fmt::format(
      "In a test without discoveries, some points have the least p-value that {:.0f} permutations can give, which is "
      "too few for them to pass the adjustment. That takes at least {:.0f}, and for a lone point {}.",
      curves - 1, fewest, spelt("permutations", fmt::format("{:.0f}", for_one)));
}

/// Each point is compared with the pooled marks of all others. A large patch shifts those, and then ordinary points
/// differ from them too.
std::string doubt_about_pooled_marks(const PatternResult& result) {
  // results/local-patch shows the points far from a patch begin to stand out when about this share of all points do.
  constexpr double kLargeShare = 0.2;
  double largest = 0;
  std::size_t worst = 0;
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const auto& points = result.tests[k].points;
    const auto tested =
        std::count_if(points.begin(), points.end(), [](const PointTest& point) { return point.is_tested; });
    const double share =
        static_cast<double>(discoveries(result, result.tests[k]).size()) / std::max(1.0, static_cast<double>(tested));
    if (share > largest) std::tie(largest, worst) = std::pair(share, k);
  }
  if (largest < kLargeShare) return "";
  const MarkTest& test = result.tests[worst];
  const bool is_within_zones = result.plan.null.model->needs_strata;
  return fmt::format(
      "{:.0f}% of the points stand out in the {} of {}. Each point is compared with the pooled marks of its whole {}. "
      "A patch or trend this large shifts the pooled marks. Ordinary points far from it can then stand out too, so do "
      "not read each one as a hot spot or a cold spot.{}",
      100 * largest, test.statistic.name, quote(result.mark_name(test)),
      is_within_zones ? "zone" : result.data.pattern.space->kind().name,
      is_within_zones ? "" : " If the zones are known, use " + spelt("null_model", "within:COLUMN") + ".");
}

}  // namespace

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

void add_local_warnings(PatternResult& result) {
  result.warnings.push_back(doubt_about_permutations(result));
  result.warnings.push_back(doubt_about_pooled_marks(result));
  std::erase(result.warnings, "");
}

std::string side_of(const Envelope& envelope) {
  if (envelope.departures.empty()) return "";
  return distances_outside(envelope, true) >= distances_outside(envelope, false) ? "above" : "below";
}

}  // namespace marklab
