#include "inference/prepared_pattern.hpp"

#include "core/base/error.hpp"
#include "core/points/nearest_functions.hpp"

namespace marklab {

PreparedPattern::PreparedPattern(const Pattern& pattern, const Plan& plan, const RandomStream& stream)
    : SortedPattern(require_two_points(pattern)), plan_(plan) {
  if (plan.intensity) intensity_ = estimate_intensity(*this, *plan.intensity, stream);
  double r_max = plan.r_max ? *plan.r_max : default_r_max();
  if (!plan.r_max && plan.has_only_nearest_functions())
    r_max = std::min(r_max, reach_of_nearest_functions(space(), size()));
  r_ = distance_grid(r_max, plan.r_count);
}

Result PreparedPattern::begin_result(const Seed& seed) const {
  Result result(plan_, seed);
  result.r = r_;
  result.intensity = {in_given_order(intensity_.values), intensity_.bandwidth};
  result.model.coefficients = intensity_.coefficients;
  result.tests = planned_tests(plan_, kinds_of(given().marks));
  result.fits.resize(mark_count());
  return result;
}

const Pattern& require_two_points(const Pattern& pattern) {
  if (pattern.points.size() >= 2) return pattern;
  fail<Untestable>("there {}, and a test needs at least two",
                   pattern.points.empty() ? "are no points" : "is only one point");
}

}  // namespace marklab
