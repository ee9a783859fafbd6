#include "inference/single_curves.hpp"

#include "core/base/error.hpp"
#include "core/engine/scan/distance_moments.hpp"

namespace marklab {
namespace {

/// With fewer pairs the engine is quick too, and the curves then equal a test's observed curves to the last bit.
constexpr double kLeastPairsToScan = 2e6;

/// The moments of more terms than this would not stay in the second-level cache, so further terms get another scan.
constexpr std::size_t kMostTermsPerScan = 4;

/// The distances of uniform pairs have a standard deviation of 0.24 r_max in the plane, and 0.19 r_max in a box. The
/// first scan expects a little less. If the spread turns out to be lower still, the pairs are scanned again.
constexpr double kExpectedSpreadInRMax = 0.18;

double pairs_of_uniform_points(const PreparedPattern& pattern) {
  const double r_max = pattern.r().back();
  const double ball = pattern.space().shell(r_max) * r_max / static_cast<double>(pattern.space().kind().axes);
  return square(static_cast<double>(pattern.size())) / 2 * std::min(1.0, ball / pattern.space().size());
}

bool suits_a_scan(const PreparedPattern& pattern, const Plan& plan) {
  const auto is_scannable = [&](const FunctionPlan& each) {
    return each.function <= Function::kK && each.correction == plan.functions[0].correction &&
           can_scan(pattern.space(), each.correction) &&
           (each.smoothing == Smoothing::kGaussian || each.smoothing == Smoothing::kCumulative);
  };
  // Any other null model may have its own idea of the observed marks.
  return !plan.is_tested() && plan.null.model == NullPlan().model &&
         std::all_of(plan.functions.begin(), plan.functions.end(), is_scannable) &&
         pairs_of_uniform_points(pattern) >= kLeastPairsToScan;
}

/// One statistic of one mark, with its tests in all functions and weightings.
struct ScannedCurve {
  TestFunction function;
  std::span<MarkTest> tests;
};

/// The main term comes first, then any further terms, and then any mean that is taken off.
void list_terms(const TestFunction& function, std::vector<ScannedTerm>& terms) {
  terms.push_back({&function.main, function.ordered});
  for (const PairTerm& term : function.more) terms.push_back({&term, function.ordered});
  if (function.distance_mean) terms.push_back({&*function.distance_mean, function.ordered});
}

class ScannedCurves {
 public:
  ScannedCurves(const PreparedPattern& pattern, Result& result)
      : pattern_(pattern),
        result_(result),
        plan_(result.plan),
        reach_(result.r.back() * (1 + kDistanceSlack)),
        scan_(pattern.points(), pattern.space().kind().axes, reach_),
        weigher_(pattern.space(), plan_.functions[0].correction, reach_),
        weightings_(plan_.weightings) {
    // The global normalisation starts from the homogeneous sums.
    if (needs_homogeneous_sums(plan_.functions.back()) && weightings_.size() == 1)
      weightings_.push_back(Weighting::kHomogeneous);
    weights_ = weights_for(pattern, pattern.intensity(), weightings_);
  }

  bool run(const Progress& progress) {
    std::span<MarkTest> rest = plan_.has_marks() ? std::span(result_.tests) : std::span<MarkTest>();
    std::vector<std::pair<MarkTest*, std::string>> failures;
    do {
      const std::vector<ScannedCurve> curves = take_curves(rest, failures);
      std::vector<ScannedTerm> terms;
      for (const ScannedCurve& curve : curves) list_terms(curve.function, terms);
      const std::optional<DistanceMoments> moments = result_.estimates.empty() ? first_scan(terms) : scan(terms);
      if (!moments) return false;
      std::size_t first_term = 0;
      for (const ScannedCurve& curve : curves) first_term += fill_in(curve, *moments, first_term);
      if (progress) progress(1 - static_cast<double>(rest.size()) / static_cast<double>(result_.tests.size()));
    } while (!rest.empty());
    for (auto& [test, reason] : failures) test->failure = std::move(reason);
    for (MarkTest& test : result_.tests) {
      if (!plan_.has_marks()) test.envelope.observed = result_.plain_behind(test);
    }
    return true;
  }

 private:
  /// Takes as many curves off the front of the tests as one scan has room for.
  std::vector<ScannedCurve> take_curves(std::span<MarkTest>& tests,
                                        std::vector<std::pair<MarkTest*, std::string>>& failures) const {
    std::vector<ScannedCurve> curves;
    for (std::size_t terms = 0; !tests.empty() && terms < kMostTermsPerScan;) {
      const MarkTest& first = tests[0];
      const auto end = std::find_if(tests.begin(), tests.end(), [&](const MarkTest& test) {
        return test.mark != first.mark || test.statistic.name != first.statistic.name;
      });
      const auto own = tests.first(end - tests.begin());
      tests = tests.subspan(own.size());
      try {
        MarkValues values(pattern_.marks(first.mark));
        curves.push_back({make_test_function(values, first.statistic), own});
        terms += 1 + curves.back().function.more.size();
      } catch (const Untestable& error) {
        for (MarkTest& test : own) failures.emplace_back(&test, error.what());
      }
    }
    return curves;
  }

  [[nodiscard]] DistanceMoments scan(std::span<const ScannedTerm> terms) const {
    return DistanceMoments({scan_, weigher_, result_.r, bins_per_step_, weights_.factors, terms});
  }

  /// Also finds the bandwidth, and all else that does not depend on the marks. Returns nothing if there is no pair, or
  /// if the bandwidth is too narrow for the bins. The engine then says so, or does the work.
  std::optional<DistanceMoments> first_scan(std::span<const ScannedTerm> terms) {
    const std::optional<double> given = plan_.functions[0].smoothing_bandwidth;
    const double r_max = result_.r.back();
    const double expected = silverman_bandwidth(kExpectedSpreadInRMax * r_max,
                                                static_cast<std::uint64_t>(pairs_of_uniform_points(pattern_)));
    const auto first_bins = DistanceMoments::bins_per_step_for(given.value_or(expected), result_.r);
    if (!first_bins) return std::nullopt;
    bins_per_step_ = *first_bins;
    DistanceMoments moments = scan(terms);

    const std::optional<DistanceSummary> quick = moments.summary();
    const DistanceSummary summary = quick ? *quick : summarise_distances(distances_in(scan_), r_max);
    bandwidth_ = given.value_or(summary.nrd0);
    const auto needed_bins = DistanceMoments::bins_per_step_for(bandwidth_, result_.r);
    if (summary.pairs == 0 || !needed_bins) return std::nullopt;
    if (*needed_bins > bins_per_step_) {
      bins_per_step_ = *needed_bins;
      moments = scan(terms);
    }
    for (const FunctionPlan& function : plan_.functions) defined_.push_back(defined_distances(moments, function));
    if (std::any_of(defined_.begin(), defined_.end(), [](const auto& each) { return each.empty(); }))
      return std::nullopt;
    result_.pairs = summary.pairs;
    result_.gaps = summary.gaps;
    for (std::size_t k = 0; k < defined_.size(); ++k) result_.estimates.push_back(estimate_of(moments, k));
    return moments;
  }

  [[nodiscard]] std::vector<double> sums(const DistanceMoments& moments, std::size_t channel,
                                         const FunctionPlan& function) const {
    return moments.sums(channel, function.smoothing == Smoothing::kGaussian ? std::optional(bandwidth_) : std::nullopt);
  }

  [[nodiscard]] std::vector<std::size_t> defined_distances(const DistanceMoments& moments,
                                                           const FunctionPlan& function) const {
    const double least = function.smoothing == Smoothing::kGaussian
                             ? smoothing_density(Smoothing::kGaussian, kDefinedWithinBandwidths) / bandwidth_
                             : 0;
    const std::vector<double> counts = sums(moments, DistanceMoments::kCountChannel, function);
    std::vector<std::size_t> defined;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      if (counts[k] > least) defined.push_back(k);
    }
    return defined;
  }

  [[nodiscard]] FunctionEstimate estimate_of(const DistanceMoments& moments, std::size_t index) const {
    const FunctionPlan& function = plan_.functions[index];
    FunctionEstimate estimate{.smoothing_bandwidth = bandwidth_,
                              .undefined_distances = result_.r.size() - defined_[index].size()};
    for (std::size_t w = 0; w < plan_.weightings.size(); ++w) {
      estimate.effective_pairs = std::fmin(estimate.effective_pairs, moments.effective_pairs(w));
      const bool is_global = needs_homogeneous_sums(function) && weightings_[w] == Weighting::kInhomogeneous;
      const std::vector<double> own = sums(moments, moments.weight_channel(is_global ? 1 - w : w), function);
      estimate.plain.push_back(is_global
                                   ? normalised_globally(own, result_.r, bandwidth_, pattern_, function)
                                   : normalised_locally(own, result_.r, weights_.units[w], pattern_.space(), function));
    }
    return estimate;
  }

  /// Gives the curve's tests their observed values, and returns the number of its terms.
  std::size_t fill_in(const ScannedCurve& curve, const DistanceMoments& moments, std::size_t first_term) const {
    const TestFunction& own = curve.function;
    const std::size_t terms = 1 + own.more.size() + (own.distance_mean ? 1 : 0);
    for (std::size_t index = 0; index < curve.tests.size(); ++index) {
      MarkTest& test = curve.tests[index];
      const std::size_t w = index % plan_.weightings.size();
      const std::size_t place = &result_.estimate_behind(test) - result_.estimates.data();
      const FunctionPlan& function = plan_.functions[place];
      const std::vector<double> weights = sums(moments, moments.weight_channel(w), function);
      std::vector<double> means(weights.size());
      for (std::size_t term = 0; term < terms; ++term) {
        const std::vector<double> totals = sums(moments, moments.term_channel(first_term + term, w), function);
        for (const std::size_t k : defined_[place]) {
          const double mean = totals[k] / weights[k];
          means[k] += term <= own.more.size() ? mean : -own.distance_mean_weight * square(mean);
        }
      }
      CurveScale scale{defined_[place], result_.r, own.offset, own.factor};
      if (is_weighted_by_marks(test.function)) scale.multipliers = result_.plain_behind(test);
      test.envelope.observed = scale.report([&](std::size_t row) { return means[scale.defined[row]]; });
    }
    return terms;
  }

  const PreparedPattern& pattern_;
  Result& result_;
  const Plan& plan_;
  double reach_;
  PairScan scan_;
  EdgeWeigher weigher_;
  std::vector<Weighting> weightings_;  ///< These start with the plan's.
  PairWeights weights_;
  std::size_t bins_per_step_ = 1;
  double bandwidth_ = kNaN;
  std::vector<std::vector<std::size_t>> defined_;  ///< For each function, the distances that have a pair near them.
};

}  // namespace

bool estimate_by_scan(const PreparedPattern& pattern, const Progress& progress, Result& result) {
  return suits_a_scan(pattern, result.plan) && ScannedCurves(pattern, result).run(progress);
}

}  // namespace marklab
