#pragma once

#include <string>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/base/random.hpp"
#include "core/envelope/envelope.hpp"
#include "core/intensity/intensity.hpp"
#include "core/nulls/null_model.hpp"
#include "core/pattern.hpp"
#include "core/screening.hpp"
#include "core/settings.hpp"

namespace marklab {

/// One mark's statistic in one weighting.
struct MarkTest {
  std::size_t mark = 0;  ///< Its place among the pattern's marks.
  Statistic statistic;
  Weighting weighting = Weighting::kInhomogeneous;
  Function function = Function::kMarkCorrelation;
  std::string failure;                        ///< Why there is no result, if there is none.
  Envelope envelope;                          ///< Without permutations, only the observed curve.
  double p_holm = kNaN;                       ///< Adjusted over the marks that have this statistic in this weighting.
  double p_fdr = kNaN;                        ///< Likewise, after Benjamini and Hochberg.
  std::vector<std::vector<double>> permuted;  ///< On request.
  std::size_t permutations = 0;               ///< Of its last stage.
  Effect effect;                              ///< In a screen.
};

struct Analysis {
  Settings settings;  ///< With the space's defaults.
  std::vector<double> r;
  std::size_t undefined_distances = 0;
  std::uint64_t pairs = 0;  ///< Unordered.
  Intensity intensity;      ///< In the pattern's order; without values if no weighting needed it.
  double smoothing_bandwidth = kNaN;
  double effective_pairs = kNaN;  ///< Under the most uneven weighting.

  /// For each weighting, the K-function under cumulative smoothing, and otherwise the pair correlation function.
  std::vector<std::vector<double>> plain;
  std::vector<MarkTest> tests;  ///< By mark, statistic and weighting.
  std::vector<NullFit> fits;    ///< For each mark, with the points in the pattern's order.
  /// How the statistics that are K-functions were estimated, if the others are not. Its tests are among the above.
  std::shared_ptr<const Analysis> of_k_functions;
};

/// What is kept of a test that does not reject.
enum class Detail {
  kAll,
  kObserved,  ///< Perhaps no curve but that.
  kEffect     ///< No curve.
};

struct AnalysisRequest {
  Progress progress;
  bool keep_permuted = false;
  Detail detail = Detail::kAll;

  /// A study adds statistics to a stored replicate, and must then get what it would have got at once.
  bool may_share_sums = true;
};

/// Throws Untestable if there are too few points.
void require_enough(const Pattern& pattern, const Settings& settings);

/// In the tree's order; without values if no weighting needs it.
Intensity needed_intensity(const SortedPattern& pattern, const Settings& settings, const RandomStream& stream);

/// Tests each mark against the null model; with no permutations, only estimates its curves. A mark that allows no
/// test gets a failure, and a pattern that allows none throws Untestable.
Analysis analyse(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                 const AnalysisRequest& request = {});

}  // namespace marklab
