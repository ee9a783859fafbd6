#pragma once

// Random signs suppose that a subject's curve is as likely to lie above the common mean as below it. A curve from few
// points departs from that in two ways. It is slightly biased, because its normaliser comes from the same marks, and
// it is skewed, because it averages few pairs. Both cancel between groups whose patterns are alike, but not between a
// sparse group and a dense one. They are measured here from a few shuffles of each pattern's marks.
//
// The pair correlation and K-functions also count pairs, and at short distances a sparse pattern has few or none. That
// noise is very skewed, and shuffling the marks cannot show it. It is taken to be that of a Poisson count.

#include <span>
#include <vector>

#include "inference/result.hpp"

namespace marklab {

/// Each pattern's marks are shuffled this often. With the observed labelling, the shuffles fill one block of SIMD
/// lanes, and so cost little more than the curve alone.
inline constexpr std::size_t kNoisePermutations = simd::kLanes - 1;

/// One pattern's curve for one test.
struct PatternCurve {
  /// The test has moments only if the pattern has marks and the subjects get random signs.
  MarkTest test;
  /// This is the pair correlation or K-function of the points alone. It is empty for a mark correlation.
  std::vector<double> plain;
  /// This counts the pairs of points that are within r_max of each other.
  double pairs = 0;
  /// No pair of points is at these distances.
  std::vector<DistanceGap> gaps;
};

/// The sampling noise of one subject's curve at each distance. It is 0 where it has not been measured.
struct SamplingNoise {
  /// The bias is relative: a pattern with the average bias has 0 here.
  std::vector<double> bias;
  std::vector<double> variance;
  std::vector<double> third;  ///< The third central moment.
};

/// The distances of a comparison's curves, and what decides how many pairs count at each.
struct DistanceScale {
  std::span<const double> r;
  double smoothing_bandwidth;
  std::size_t dimension;
};

/// Returns the noise of each subject's mean curve in one test. `curves` and `subject_of` have an entry for each
/// pattern.
std::vector<SamplingNoise> sampling_noise(std::span<const PatternCurve> curves, std::span<const std::size_t> subject_of,
                                          std::size_t subjects, const DistanceScale& scale);

}  // namespace marklab
