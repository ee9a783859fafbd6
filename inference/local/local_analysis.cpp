#include "inference/local/local_analysis.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/sums/labellings.hpp"
#include "inference/adjustment.hpp"
#include "inference/local/neighbour_lists.hpp"
#include "inference/prepared_pattern.hpp"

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
  /// mark, so a neighbour that would get the centre's mark gets what the centre would have got.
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
  OwnTerms own{.offset = spread < kMostSpreadToCentre * std::abs(mean) ? mean / unit : 0.0};
  for (const double term : values) own.values.push_back(static_cast<float>(term / unit - own.offset));
  own.typical_size = *std::min_element(own.values.begin(), own.values.end()) < 0 ? spread / std::abs(unit) : 0;
  return own;
}

/// Tests the points one at a time, from any thread.
class PointTester {
 public:
  /// Finds each point's neighbours, and notes in the result what the pairs gave and which tests cannot be made.
  PointTester(const PreparedPattern& pattern, Result& result)
      : pattern_(pattern),
        plan_(result.plan),
        result_(result),
        shuffles_(Labellings(pattern.size(), plan_.test.permutations, pattern.zones(),
                             result.seed.stream.child("permutations"))) {
    for (const Weighting weighting : plan_.weightings) {
      auto& factors = factors_.emplace_back(pattern.size(), 1.0);
      for (std::size_t k = 0; weighting == Weighting::kInhomogeneous && k < factors.size(); ++k)
        factors[k] /= pattern.intensity().values[k];
    }
    find_neighbours();
    make_test_functions();
  }

  void test_point(std::uint32_t centre, bool keep_curves) {
    const auto& neighbours = neighbours_[centre];
    const auto& r = result_.r;
    const LocalSmoother smoother(neighbours, factors_, r, plan_.functions[0].smoothing,
                                 result_.estimates[0].smoothing_bandwidth);
    if (smoother.defined.empty() || r[smoother.defined.back()] < plan_.test.envelope.r_min) return;
    const Buffer<float> table(neighbours.size() * simd::kLanes);
    for (const auto& [first_test, function] : functions_) {
      const OwnTerms terms = own_terms(function, centre, function.suits_own_normaliser || plan_.as_revision_2);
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
            global_envelope(sets[w], plan_.test.envelope, {smoother.defined, r, terms.offset}, keep_curves);
        if (!keep_curves)
          envelope = {.p_value = envelope.p_value, .rejected = envelope.rejected, .departures = envelope.departures};
        result_.tests[first_test + w].points[pattern_.given_index(centre)] = {.is_tested = true,
                                                                              .envelope = std::move(envelope)};
      }
    }
  }

 private:
  void find_neighbours() {
    // Each pair is listed from both ends, and the lists grow by doubling.
    constexpr double kBytesPerPair = 3 * sizeof(Neighbour);
    const FunctionPlan& function = plan_.functions[0];
    const double r_max = result_.r.back();
    const auto search = pattern_.close_pairs(r_max);
    const DistanceSummary distances = summarise_distances(distances_in(*search), r_max);
    if (distances.pairs == 0)
      fail<Untestable>("no pair of points is within r_max = {}. Raise r_max, or check the window", rounded(r_max));
    require_memory(kBytesPerPair * static_cast<double>(distances.pairs), "Lower r_max");
    neighbours_ = list_neighbours(*search, pattern_.size(), function.correction, distances.longest);
    result_.pairs = distances.pairs;
    result_.estimates.push_back({.smoothing_bandwidth = function.smoothing_bandwidth.value_or(distances.nrd0)});
  }

  void make_test_functions() {
    for (std::size_t first = 0; first < result_.tests.size(); first += plan_.weightings.size()) {
      const auto tests = std::span(result_.tests).subspan(first, plan_.weightings.size());
      try {
        MarkValues values(pattern_.marks(tests[0].mark));
        functions_.emplace_back(first, make_test_function(values, tests[0].statistic));
        for (MarkTest& test : tests) test.points.resize(pattern_.size());
      } catch (const Untestable& error) {
        for (MarkTest& test : tests) test.failure = error.what();
      }
    }
  }

  const PreparedPattern& pattern_;
  const Plan& plan_;
  Result& result_;
  SharedShuffles shuffles_;
  std::vector<std::vector<double>> factors_;  ///< For each weighting, each point's factor in the weight of its pairs.
  std::vector<std::vector<Neighbour>> neighbours_;
  /// Each test function comes with the index of its test in the first weighting.
  std::vector<std::pair<std::size_t, TestFunction>> functions_;
};

/// Adjusts the points' p-values, and gives the test the least of them.
void adjust_over_points(MarkTest& test, double alpha) {
  std::vector<double> p_values;
  for (const PointTest& point : test.points) {
    if (point.is_tested) p_values.push_back(point.envelope.p_value);
  }
  if (p_values.empty()) {
    if (test.failure.empty()) test.failure = "no point has both a neighbour and a mark that the statistic can test";
    test.points.clear();
    return;
  }
  const auto adjusted = benjamini_hochberg(p_values, p_values.size());
  auto next = adjusted.begin();
  for (PointTest& point : test.points) {
    if (point.is_tested) point.p_fdr = *next++;
  }
  test.p_holm = test.p_fdr = test.envelope.p_value = *std::min_element(adjusted.begin(), adjusted.end());
  test.envelope.rejected = test.p_fdr <= alpha;
}

void require_room(const Pattern& pattern, const Plan& plan, const LocalRequest& request) {
  // A kept value stands in four curves of several tests, and again in their JSON.
  constexpr double kBytesPerKeptDistance = 1200;
  if (pattern.points.size() > kMostLocalPoints)
    fail<Untestable>("a local test takes at most {} points, and there are {}", kMostLocalPoints, pattern.points.size());
  const auto points = static_cast<double>(pattern.points.size());
  const auto labellings = static_cast<double>(plan.test.permutations + simd::kLanes);
  const auto distances = static_cast<double>(plan.r_count);
  const double shuffles = sizeof(std::uint32_t) * points * labellings;
  const double curves = 2 * sizeof(float) * distances * labellings * static_cast<double>(current_threads());
  const bool keeps_all = request.keep_curves && request.only.empty();
  const double kept =
      keeps_all ? kBytesPerKeptDistance * points * distances * static_cast<double>(pattern.marks.size()) : 0;
  require_memory(shuffles + curves + kept, keeps_all
                                               ? "Lower permutations or r_count, or use a format without the curves"
                                               : "Lower permutations");
}

}  // namespace

Result analyse_locally(const Pattern& pattern, const Plan& plan, const Seed& seed, const LocalRequest& request) {
  require_room(pattern, plan, request);
  const PreparedPattern prepared(pattern, plan, seed.stream);
  Result result = prepared.begin_result(seed);

  PointTester tester(prepared, result);
  std::atomic<std::size_t> done = 0;
  parallel_for(prepared.size(), [&](std::size_t centre) {
    const auto& only = request.only;
    if (!only.empty() && std::count(only.begin(), only.end(), prepared.given_index(centre)) == 0) return;
    tester.test_point(centre, request.keep_curves);
    if (request.progress) request.progress(static_cast<double>(++done) / static_cast<double>(prepared.size()));
  });

  for (MarkTest& test : result.tests) adjust_over_points(test, plan.test.envelope.alpha);
  return result;
}

}  // namespace marklab
