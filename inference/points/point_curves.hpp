#pragma once

// Estimates a plan's functions of the points alone, for the observed pattern and for any number of null patterns in its
// space. Whatever was estimated from the observed points, such as the intensity, is estimated again from each null
// pattern. Only the distances and the smoothing bandwidth are kept, so that the curves can be ranked together.

#include "core/intensity/surface.hpp"
#include "core/points/nearest_functions.hpp"
#include "inference/prepared_pattern.hpp"

namespace marklab {

/// A curve for each test of the plan, in the order of `planned_tests`.
using PointCurveList = std::vector<std::vector<double>>;

/// Several threads may use one PointCurves at once.
class PointCurves {
 public:
  /// The pattern and the plan must outlive this object. Throws Untestable if the observed points have no such curves.
  PointCurves(const PreparedPattern& pattern, const Plan& plan, const RandomStream& stream);

  [[nodiscard]] const PointCurveList& observed() const { return observed_; }

  /// Returns the bandwidth with which a function of the plan is smoothed, or NaN if it has no kernel.
  [[nodiscard]] double smoothing_bandwidth(std::size_t function) const {
    return functions_[function].smoothing_bandwidth.value_or(kNaN);
  }

  /// Throws InputError if the curves need an intensity that is known only at the observed points.
  void require_intensity_anywhere() const;

  /// Returns the curves of a null pattern. Throws Untestable if these points have no such curves.
  [[nodiscard]] PointCurveList of(std::vector<Point> points, const RandomStream& stream) const;

 private:
  /// Some points, with what the functions need to know of them.
  struct Points {
    std::span<const Point> places;
    const SortedPoints* sorted = nullptr;  ///< If this is set, its points are the places.
    RelativeIntensity intensity;
  };

  [[nodiscard]] RelativeIntensity relative(std::vector<double> at_points, std::vector<double> at_locations) const;
  [[nodiscard]] RelativeIntensity relative(const Intensity& intensity, const SortedPattern& pattern,
                                           const RandomStream& stream) const;
  [[nodiscard]] PointCurveList estimate(const Points& points) const;
  [[nodiscard]] std::vector<double> second_order(const Points& points, const FunctionPlan& function,
                                                 Weighting weighting) const;

  const PreparedPattern& pattern_;
  const Plan& plan_;
  DistanceSteps steps_;
  std::vector<FunctionPlan> functions_;  ///< These are the plan's, with the observed smoothing bandwidth.
  bool needs_sorting_ = false;
  const IntensityPlan* intensity_ = nullptr;  ///< This is null if no curve uses the intensity at the points.
  std::optional<SurfaceSource> surfaces_;
  std::optional<NearestFunctions> nearest_;
  std::optional<SortedPoints> locations_;  ///< The test locations are here if the intensity is needed at them.
  PointCurveList observed_;
};

}  // namespace marklab
