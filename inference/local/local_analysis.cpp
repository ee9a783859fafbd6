#include "inference/local/local_analysis.hpp"

#include <atomic>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/engine/sums/labellings.hpp"
#include "core/statistics/combined_marks.hpp"
#include "inference/adjustment.hpp"
#include "inference/local/neighbour_lists.hpp"

namespace marklab {
namespace {

/// One shuffle of all the points for each labelling, which serves every point.
class SharedShuffles {
 public:
  explicit SharedShuffles(const Labellings& labellings)
      : size_(labellings.size()),
        lanes_((size_ + simd::kLanes - 1) / simd::kLanes * simd::kLanes),
        sources_(labellings.points() * lanes_) {
    parallel_for(lanes_ / simd::kLanes, [&](std::size_t block) {
      std::vector<std::uint32_t> rearranged(labellings.points());
      for (std::size_t lane = block * simd::kLanes; lane < (block + 1) * simd::kLanes; ++lane) {
        labellings.rearrange(lane, rearranged);
        for (std::size_t point = 0; point < rearranged.size(); ++point)
          sources_[point * lanes_ + lane] = rearranged[point];
      }
    });
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Gives each neighbour, in a block of lanes, the term of the point whose mark it gets. The centre keeps its own
  /// mark, so a neighbour that would get that one gets what the centre would have got.
  void fill(std::uint32_t centre, std::span<const Neighbour> neighbours, const std::vector<float>& terms,
            std::size_t first_lane, float* table) const {
    const std::uint32_t* spare = sources_.data() + centre * lanes_ + first_lane;
    for (const Neighbour& neighbour : neighbours) {
      const std::uint32_t* sources = sources_.data() + neighbour.point * lanes_ + first_lane;
      for (std::size_t lane = 0; lane < simd::kLanes; ++lane)
        *table++ = terms[sources[lane] == centre ? spare[lane] : sources[lane]];
    }
  }

 private:
  std::size_t size_;
  std::size_t lanes_;
  Buffer<std::uint32_t> sources_;
};

/// The normalised t from one point to each of the others, less `offset`. There are no values if the point has no test.
struct OwnTerms {
  std::vector<float> values;
  double offset = 0;
  double typical_size = 0;
};

/// The test function from one point to each of the others, with the normaliser of the whole pattern.
struct TermsFromPoint {
  /// There is a value for each point. The centre has no pair with itself, so its entry holds the mean.
  std::vector<double> values;
  double mean = 0;
  /// A mean or a spread that is smaller than this may be only rounding error.
  double rounding = 0;
};

TermsFromPoint terms_from(const TestFunction& function, std::size_t centre) {
  constexpr double kPrecision = 1e-6;  // The codes are in single precision.
  const std::size_t points = function.main.codes->size();
  const auto others = static_cast<double>(points - 1);
  TermsFromPoint terms{std::vector<double>(points)};
  for (std::size_t other = 0; other < points; ++other) {
    if (other == centre) continue;
    double term = function.main.between(centre, other);
    for (const PairTerm& more : function.more) term += more.between(centre, other);
    terms.mean += terms.values[other] = function.offset + function.factor * term;
    terms.rounding += std::abs(function.factor * term);
  }
  terms.values[centre] = terms.mean /= others;
  terms.rounding *= kPrecision / others;
  return terms;
}

/// Returns the terms from one point to the others. With `by_own_mean` they are divided by their mean, so that the curve
/// lies about 1 by chance.
OwnTerms own_terms(const TestFunction& function, std::size_t centre, bool by_own_mean) {
  const auto [values, mean, rounding] = terms_from(function, centre);
  double spread = 0;
  for (const double term : values) spread += std::abs(term - mean) / static_cast<double>(values.size() - 1);
  if (!((by_own_mean ? std::abs(mean) : spread) > rounding)) return {};
  const double unit = by_own_mean ? mean : 1;
  // Centring keeps the digits of values that are all near their mean, and would cost those of values near 0.
  OwnTerms own{.offset = spread < 0.1 * std::abs(mean) ? mean / unit : 0.0};
  for (const double term : values) own.values.push_back(static_cast<float>(term / unit - own.offset));
  own.typical_size = *std::min_element(own.values.begin(), own.values.end()) < 0 ? spread / std::abs(unit) : 0;
  return own;
}

class LocalTests {
 public:
  LocalTests(const SortedPattern& pattern, const Settings& settings, const RandomStream& stream)
      : pattern_(pattern),
        shuffles_(Labellings(pattern.size(), settings.permutations, pattern.strata(), stream.child("permutations"))) {
    const Intensity intensity = needed_intensity(pattern, settings, stream);
    for (const Weighting weighting : settings.weightings) {
      auto& factors = factors_.emplace_back(pattern.size(), 1.0);
      for (std::size_t k = 0; weighting == Weighting::kInhomogeneous && k < factors.size(); ++k)
        factors[k] /= intensity.values[k];
    }
    const double r_max = settings.pairs.r_max ? *settings.pairs.r_max : pattern.space().default_r_max(&pattern.tree());
    const auto search = pattern.space().close_pairs(pattern.tree(), r_max);
    const DistanceSummary distances = summarise_distances(*search, r_max);
    if (distances.pairs == 0)
      fail<Untestable>("no pair of points is within r_max = {}. Raise r_max, or check the window", rounded(r_max));
    require_memory(48.0 * static_cast<double>(distances.pairs), "Lower r_max");
    neighbours_ = list_neighbours(*search, pattern.size(), settings.pairs.correction.value_or(Correction::kNone),
                                  distances.longest);
    found_.analysis = {settings,
                       distance_grid(r_max, settings.pairs.r_count),
                       0,
                       distances.pairs,
                       {pattern.in_given_order(intensity.values), intensity.bandwidth},
                       settings.pairs.bandwidth.value_or(distances.nrd0)};
    found_.analysis.fits.resize(pattern.mark_count());
    for (std::size_t mark = 0; mark < pattern.mark_count(); ++mark) add_mark(mark);
  }

  void test_point(std::uint32_t centre, bool keep_curves) {
    const Analysis& analysis = found_.analysis;
    const Settings& settings = analysis.settings;
    const auto& neighbours = neighbours_[centre];
    const LocalSmoother smoother(neighbours, factors_, analysis.r, settings.pairs.smoothing,
                                 analysis.smoothing_bandwidth);
    if (smoother.defined.empty() || analysis.r[smoother.defined.back()] < settings.envelope.r_min) return;
    const Buffer<float> table(neighbours.size() * simd::kLanes);
    for (const auto& [first_test, function] : functions_) {
      const OwnTerms terms = own_terms(function, centre, function.suits_own_normaliser || settings.as_revision_2);
      if (terms.values.empty()) continue;
      std::vector<CurveSet<float>> sets;
      sets.reserve(factors_.size());
      while (sets.size() < factors_.size())
        sets.emplace_back(smoother.defined.size(), shuffles_.size(), Ties{kTieMargin, terms.typical_size});
      for (std::size_t lane = 0; lane < shuffles_.size(); lane += simd::kLanes) {
        shuffles_.fill(centre, neighbours, terms.values, lane, table.data());
        for (std::size_t w = 0; w < sets.size(); ++w)
          simd::multiply(smoother.means[w], {table.data()}, sets[w].row(0).data() + lane, sets[w].stride());
      }
      for (std::size_t w = 0; w < sets.size(); ++w) {
        Envelope envelope =
            global_envelope(sets[w], settings.envelope, {smoother.defined, analysis.r, terms.offset}, keep_curves);
        if (!keep_curves)
          envelope = {.p_value = envelope.p_value, .rejected = envelope.rejected, .departures = envelope.departures};
        found_.points[first_test + w][pattern_.tree().order()[centre]] = {true, std::move(envelope)};
      }
    }
  }

  LocalAnalysis finish() {
    for (std::size_t k = 0; k < found_.points.size(); ++k) adjust(found_.analysis.tests[k], found_.points[k]);
    return std::move(found_);
  }

 private:
  void add_mark(std::size_t mark) {
    const Settings& settings = found_.analysis.settings;
    MarkValues values(pattern_.marks(mark));
    for (const Statistic& statistic : statistics_for(settings, values.marks().is_categorical())) {
      std::string failure;
      try {
        functions_.emplace_back(found_.points.size(), make_test_function(values, statistic));
      } catch (const Untestable& error) {
        failure = error.what();
      }
      for (const Weighting weighting : settings.weightings) {
        found_.analysis.tests.push_back({mark, statistic, weighting, settings.function, failure});
        found_.points.emplace_back(failure.empty() ? pattern_.size() : 0);
      }
    }
  }

  void adjust(MarkTest& test, std::vector<PointTest>& points) const {
    std::vector<double> p_values;
    for (const PointTest& point : points) {
      if (point.is_tested) p_values.push_back(point.envelope.p_value);
    }
    if (p_values.empty()) {
      if (test.failure.empty()) test.failure = "no point has both a neighbour and a mark that the statistic can test";
      points.clear();
      return;
    }
    const auto adjusted = benjamini_hochberg(p_values, p_values.size());
    auto next = adjusted.begin();
    for (PointTest& point : points) {
      if (point.is_tested) point.p_fdr = *next++;
    }
    test.p_holm = test.p_fdr = test.envelope.p_value = *std::min_element(adjusted.begin(), adjusted.end());
    test.envelope.rejected = test.p_fdr <= found_.analysis.settings.envelope.alpha;
  }

  const SortedPattern& pattern_;
  SharedShuffles shuffles_;
  std::vector<std::vector<double>> factors_;
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<std::pair<std::size_t, TestFunction>> functions_;  ///< Each with its first test.
  LocalAnalysis found_;
};

}  // namespace

LocalAnalysis analyse_locally(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                              const LocalRequest& request) {
  const Settings resolved = settings_in(*pattern.space, settings);
  require_enough(pattern, resolved);
  if (pattern.points.size() > kMostLocalPoints)
    fail<Untestable>("a local test takes at most {} points, and there are {}", kMostLocalPoints, pattern.points.size());
  const auto count = static_cast<double>(pattern.points.size());
  const auto labellings = static_cast<double>(settings.permutations + simd::kLanes);
  const auto distances = static_cast<double>(settings.pairs.r_count);
  const double kept = request.keep_curves && request.only.empty()
                          ? 1200 * count * distances * static_cast<double>(pattern.marks.size())
                          : 0;
  require_memory(4 * count * labellings + 8 * distances * labellings * static_cast<double>(current_threads()) + kept,
                 kept > 0 ? "Lower permutations or r_count, or use a format without the curves" : "Lower permutations");
  const SortedPattern sorted(pattern);
  LocalTests tests(sorted, resolved, stream);
  std::atomic<std::size_t> done = 0;
  parallel_for(sorted.size(), [&](std::size_t centre) {
    if (!request.only.empty() &&
        std::count(request.only.begin(), request.only.end(), sorted.tree().order()[centre]) == 0)
      return;
    tests.test_point(centre, request.keep_curves);
    if (request.progress) request.progress(static_cast<double>(++done) / count);
  });
  return tests.finish();
}

}  // namespace marklab
