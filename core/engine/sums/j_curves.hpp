#pragma once

// The mark correlation through J, for every labelling. It is built from a product over each point's neighbours, and not
// from a sum over the pairs, so it cannot use the bins of the other curves. docs/method.md defines it.
//
// The labellings still go through the neighbours in lanes. All neighbours are held in memory, at 16 bytes for a pair.

#include "core/engine/simd/scan_kernels.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "core/engine/sums/mark_curves.hpp"
#include "core/statistics/term_range.hpp"

namespace marklab {

class JCurves {
 public:
  /// The intensity must match `pattern.points()`, and needs values only for the inhomogeneous weighting. The pairs give
  /// the distances, and must outlive this object. Throws InputError if the neighbours do not fit in memory.
  JCurves(const SortedPoints& pattern, const std::vector<double>& intensity, std::span<const Weighting> weightings,
          const SmoothedPairs& pairs);

  /// Throws Untestable if the test function can be negative, or is not a plain function of one mark at two points.
  static void require_suitable(const TestFunction& function);

  /// Works as MarkCurves::compute does, except that the sink gets the finished curves.
  void compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
               const Progress& progress) const;

  /// Returns the indices of the distances at which the curves are defined.
  [[nodiscard]] std::span<const std::size_t> defined() const { return defined_; }

 private:
  /// Writes a row of kLanes terms t / (2 t_max) for each of a point's neighbours.
  using Terms = std::function<void(std::size_t point, std::span<const simd::NeighbourFactor>, float* terms)>;

  void list_neighbours(const SortedPoints& pattern, const SmoothedPairs& pairs);

  /// Returns, for each weighting, log V at each distance in each lane.
  [[nodiscard]] std::vector<std::vector<double>> log_means(const Terms& terms) const;

  std::size_t distances_;
  std::vector<std::size_t> starts_;  ///< Where each point's neighbours start, followed by their total number.
  std::vector<simd::NeighbourFactor> neighbours_;  ///< A point's neighbours are in order of distance.
  /// For each weighting and point, this is the least intensity divided by the point's own.
  std::vector<std::vector<double>> ratios_;
  std::vector<std::size_t> defined_;
};

}  // namespace marklab
