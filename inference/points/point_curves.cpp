#include "inference/points/point_curves.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/points/k_function.hpp"

namespace marklab {
namespace {

/// G and F of one pattern in one weighting. Each is estimated once, when it is first needed by itself or by J.
class NearestCurves {
 public:
  NearestCurves(const NearestFunctions& functions, std::span<const Point> points, const RelativeIntensity& intensity)
      : functions_(functions), intensity_(intensity), scan_(functions.scan(points, intensity)) {}

  std::vector<double> of(Function function) {
    if (function != Function::kF && g_.empty()) g_ = functions_.g(scan_, intensity_);
    if (function != Function::kG && f_.empty()) f_ = functions_.f(scan_, intensity_);
    return function == Function::kG ? g_ : (function == Function::kF ? f_ : j_function(g_, f_));
  }

 private:
  const NearestFunctions& functions_;
  const RelativeIntensity& intensity_;
  PairScan scan_;
  std::vector<double> g_;
  std::vector<double> f_;
};

}  // namespace

PointCurves::PointCurves(const PreparedPattern& pattern, const Plan& plan, const RandomStream& stream)
    : pattern_(pattern), plan_(plan), steps_(pattern.r()), functions_(plan.functions) {
  for (FunctionPlan& function : functions_) {
    const bool is_smoothed = function.function == Function::kPairCorrelation;
    function.smoothing_bandwidth =
        is_smoothed ? std::optional(pattern.weighted_pairs(function).smoothed.bandwidth()) : std::nullopt;
    needs_sorting_ = needs_sorting_ || is_smoothed || needs_homogeneous_sums(function);
    if (plan.intensity && (is_smoothed || !needs_homogeneous_sums(function))) intensity_ = &*plan.intensity;
    if (is_nearest(function.function) && !nearest_) nearest_.emplace(pattern.space(), steps_, function.correction);
  }
  if (intensity_ != nullptr && plan.is_tested() && has_surface(pattern.given(), *intensity_))
    surfaces_.emplace(pattern.given(), *intensity_);
  if (intensity_ != nullptr && nearest_) locations_.emplace(pattern.space(), nearest_->locations());
  observed_ = estimate({pattern.points(), &pattern, relative(pattern.intensity(), pattern, stream)});
}

void PointCurves::require_intensity_anywhere() const {
  if (intensity_ == nullptr || surfaces_ || !std::holds_alternative<GivenIntensity>(*intensity_)) return;
  fail(
      "the intensity is given only at the observed points, and the null model draws others. Give it as a raster, fit "
      "it with {}, or use {}",
      spelt("intensity", "model:TERMS"), spelt("weighting", "homogeneous"));
}

RelativeIntensity PointCurves::relative(std::vector<double> at_points, std::vector<double> at_locations) const {
  at_locations.push_back(*std::min_element(at_points.begin(), at_points.end()));
  const double least = *std::min_element(at_locations.begin(), at_locations.end());
  if (nearest_ && !(least > 0))
    fail<Untestable>("the inhomogeneous G, F and J need an intensity that is above 0 everywhere");
  return {std::move(at_points), least};
}

RelativeIntensity PointCurves::relative(const Intensity& intensity, const SortedPattern& pattern,
                                        const RandomStream& stream) const {
  if (intensity_ == nullptr) return {};
  return relative(intensity.values,
                  locations_ ? intensity_elsewhere(*locations_, pattern, *intensity_, intensity.bandwidth.value, stream)
                             : std::vector<double>());
}

PointCurveList PointCurves::of(std::vector<Point> points, const RandomStream& stream) const {
  const Pattern drawn{pattern_.given().space, std::move(points)};
  const bool is_estimated = intensity_ != nullptr && !surfaces_;
  std::optional<SortedPattern> sorted;
  Points own{drawn.points};
  if (needs_sorting_ || is_estimated) {
    own.sorted = &sorted.emplace(drawn);
    own.places = sorted->points();
    if (is_estimated) own.intensity = relative(estimate_intensity(*sorted, *intensity_, stream), *sorted, stream);
  }
  if (surfaces_) {
    const auto surface = surfaces_->fit(own.places);
    const auto values_at = [&](std::span<const Point> places) {
      std::vector<double> values(places.size());
      std::transform(places.begin(), places.end(), values.begin(), surface->at);
      return values;
    };
    own.intensity =
        relative(values_at(own.places), locations_ ? values_at(locations_->points()) : std::vector<double>());
    require_usable_intensity(own.intensity.values);
  }
  return estimate(own);
}

PointCurveList PointCurves::estimate(const Points& points) const {
  const std::size_t weightings = plan_.weightings.size();
  const RelativeIntensity constant;
  PointCurveList curves(plan_.curves.size() * weightings);
  for (std::size_t w = 0; w < weightings; ++w) {
    const Weighting weighting = plan_.weightings[w];
    std::optional<NearestCurves> nearest;
    if (nearest_)
      nearest.emplace(*nearest_, points.places, weighting == Weighting::kHomogeneous ? constant : points.intensity);
    for (std::size_t curve = 0; curve < plan_.curves.size(); ++curve) {
      const FunctionPlan& function = functions_[plan_.curves[curve].function];
      curves[curve * weightings + w] = nearest && is_nearest(function.function)
                                           ? nearest->of(function.function)
                                           : second_order(points, function, weighting);
    }
  }
  return curves;
}

std::vector<double> PointCurves::second_order(const Points& points, const FunctionPlan& function,
                                              Weighting weighting) const {
  const Space& space = pattern_.space();
  const bool is_homogeneous = weighting == Weighting::kHomogeneous;
  if (function.function == Function::kPairCorrelation) {
    FunctionPlan own = function;
    if (is_homogeneous) own.normalisation.reset();
    return weigh_pairs(*points.sorted, {points.intensity.values}, {&weighting, 1}, pattern_.r(), own).plain[0];
  }
  const std::vector<double> constant;
  std::vector<double> values =
      !is_homogeneous && needs_homogeneous_sums(function)
          ? normalised_globally(weights_within(space, points.places, constant, steps_, function.correction),
                                pattern_.r(), kNaN, *points.sorted, function)
          : k_function(space, points.places, is_homogeneous ? constant : points.intensity.values, steps_,
                       function.correction);
  if (function.function == Function::kL) turn_k_into_l(values, space.kind().axes);
  return values;
}

}  // namespace marklab
