#pragma once

// A combined envelope tests several functions at once, by joining their curves end to end. One function is the simplest
// case of it, so every test of the points goes through here.

#include "core/envelope/envelope.hpp"
#include "inference/points/point_curves.hpp"

namespace marklab {

/// The joined curves of one weighting, for an observed pattern and its null patterns.
class JoinedCurves {
 public:
  /// The plan and the distances must outlive this object. `weighting` is an index into the plan's.
  JoinedCurves(const Plan& plan, std::span<const double> r, std::size_t weighting, std::size_t patterns);

  /// Stores the curves of one pattern, where 0 is the observed one. Threads may store different patterns at once.
  void store(std::size_t pattern, const PointCurveList& curves);

  /// Tests the joined curves, at the distances from r_min on at which every pattern has a value. Returns an envelope
  /// for each function, and all have the same p-value. Throws Untestable if some function has no such distance.
  [[nodiscard]] std::vector<Envelope> test(const EnvelopePlan& plan, bool always_band) const;

  /// Returns a stored curve, with `curve` as an index into the plan's.
  [[nodiscard]] std::vector<double> curve_of(std::size_t pattern, std::size_t curve) const;

 private:
  [[nodiscard]] std::vector<std::size_t> tested_rows() const;

  const Plan& plan_;
  std::span<const double> r_;
  std::size_t weighting_;
  CurveSet<float> all_;  ///< There is a row for each function and distance.
};

}  // namespace marklab
