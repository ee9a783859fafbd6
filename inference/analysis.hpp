#pragma once

#include <string>
#include <vector>

#include "core/base/parallel.hpp"
#include "core/base/random.hpp"
#include "core/envelope/envelope.hpp"
#include "core/intensity/intensity.hpp"
#include "core/pattern.hpp"
#include "core/settings.hpp"
#include "inference/nulls/null_model.hpp"
#include "inference/screening.hpp"

namespace marklab {

/// The moments of a curve over its permutations, at each distance.
struct CurveMoments {
  std::vector<double> mean;
  std::vector<double> variance;
  std::vector<double> third;  ///< The third central moment.
};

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
  /// The moments are computed only if the request asks for Detail::kMoments.
  CurveMoments moments;
};

/// How the pairs were summed for one function.
struct EstimatedFunction {
  Function function;
  Correction correction;
  Smoothing smoothing;
  double smoothing_bandwidth;

  /// The space's defaults must already have been filled into the settings, by `settings_in`.
  static EstimatedFunction of(const Settings& settings, double smoothing_bandwidth) {
    return {settings.function, settings.pairs.correction.value_or(Correction::kNone), settings.pairs.smoothing,
            smoothing_bandwidth};
  }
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

  /// Returns the analysis that has the settings, the bandwidths and the plain curves behind one of the tests.
  [[nodiscard]] const Analysis& behind(const MarkTest& test) const {
    return of_k_functions && test.function == Function::kK ? *of_k_functions : *this;
  }
};

/// What is kept of a test that does not reject.
enum class Detail {
  kAll,
  kObserved,  ///< Perhaps no curve but that.
  kEffect,    ///< No curve is kept.
  kMoments    ///< Nothing is tested. The permutations only give the curve's moments.
};

struct AnalysisRequest {
  Progress progress;
  bool keep_permuted = false;
  Detail detail = Detail::kAll;

  /// A study adds statistics to a stored replicate, and must then get what it would have got at once.
  bool may_share_sums = true;

  /// If it is set, the permutations come from this stream, and not from the pattern's own.
  std::optional<RandomStream> permutation_stream;
};

/// The settings for each function that an analysis estimates. A statistic such as k-cross is a K-function whatever
/// function is named, so there can be two. The K-function is then the second.
std::vector<Settings> settings_by_function(const Settings& settings);

/// Whether an inhomogeneous pair correlation or K-function is estimated, on which the normalisation has an effect.
bool is_normalised(const Settings& settings);

bool weighs_by_intensity(const Settings& settings);

/// Throws Untestable if there are too few points.
void require_enough(const Pattern& pattern, const Settings& settings);

/// In the tree's order; without values if no weighting needs it.
Intensity needed_intensity(const SortedPattern& pattern, const Settings& settings, const RandomStream& stream);

/// Tests each mark against the null model; with no permutations, only estimates its curves. A mark that allows no
/// test gets a failure, and a pattern that allows none throws Untestable.
Analysis analyse(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                 const AnalysisRequest& request = {});

}  // namespace marklab
