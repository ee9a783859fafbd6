#pragma once

// The method itself: estimate each mark's curves, and test them against the null model. Start reading at `analyse`.

#include <optional>

#include "core/base/parallel.hpp"
#include "inference/result.hpp"

namespace marklab {

/// How much is kept of a test. A test that rejects keeps its whole envelope, except under kMoments.
enum class Detail {
  kAll,
  kObserved,  ///< A test that does not reject may keep only its observed curve, which saves finding the band.
  kEffect,    ///< A test of a screen that does not reject keeps its p-value and its effect, and no curve.
  kMoments    ///< Nothing is tested. The permutations only give the curve's moments.
};

/// What the caller wants of the work, beyond the plan. None of it changes what is estimated.
struct AnalysisRequest {
  Progress progress;
  bool keep_permuted = false;  ///< Whether each test keeps its null curves.
  Detail detail = Detail::kAll;
  /// Statistics that share their sums are rounded differently. A study can add a statistic to a stored replicate, and
  /// must then get what it would have got at once, so it turns this off.
  bool may_share_sums = true;
  /// If this is set, the permutations come from this stream, and not from the seed's.
  std::optional<RandomStream> permutation_stream;
};

/// Estimates the plan's curves for each mark, and tests them if the plan has permutations. A mark that allows no test
/// gets a failure in the result. Throws Untestable if the pattern itself allows none.
Result analyse(const Pattern& pattern, const Plan& plan, const Seed& seed, const AnalysisRequest& request = {});

/// Maps the intensity and the marks, on a grid with `cells` along its longer side or at the points, as the plan says.
Result map_pattern(const Pattern& pattern, const Plan& plan, const Seed& seed, std::optional<std::size_t> cells = {});

}  // namespace marklab
