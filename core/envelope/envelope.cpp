#include "core/envelope/envelope.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/stage_timer.hpp"
#include "core/choices.hpp"
#include "core/envelope/area_measure.hpp"
#include "core/envelope/extreme_ranks.hpp"

namespace marklab {

/// What one type of test finds, in the units of the CurveSet.
struct EnvelopeOutcome {
  struct Band {
    double lower;
    double central;
    double upper;
  };

  std::size_t as_extreme;   ///< The number of curves at least as extreme as the observed one, itself included.
  std::vector<Band> bands;  ///< There is a band for each row, or none at all if no envelope is needed.
};

namespace {

// A product such as alpha * curves may be a whole number that rounding has left just too low or too high. These margins
// keep it from being rounded to the wrong whole number.
constexpr double kAllowanceSlack = 1e-12;
constexpr double kPermutationCountSlack = 1e-9;

// A distance within this share of r_min counts as r_min, because the grid of distances is rounded.
constexpr double kRMinSlack = 1e-9;

// The directional quantile test is defined with these quantiles, whatever alpha is (Myllymäki et al. 2017).
constexpr double kLowerSpreadQuantile = 0.025;
constexpr double kUpperSpreadQuantile = 0.975;

using Outcome = EnvelopeOutcome;
using Band = Outcome::Band;

/// Returns, as the envelope, the range in each row of the curves that the ordering has not excluded.
template <class T>
Outcome range_of_kept_curves(const CurveSet<T>& set, const Ordering& ordering) {
  Outcome outcome{ordering.as_extreme, {}};
  const auto count = static_cast<double>(set.curves());
  for (std::size_t row = 0; !ordering.excluded.empty() && row < set.rows(); ++row) {
    const auto values = set.row(row);
    if constexpr (std::is_same_v<T, float>) {
      const auto [least, most] = simd::row_range(values, ordering.excluded.data());
      outcome.bands.push_back({.lower = least, .central = simd::row_sum(values) / count, .upper = most});
    } else {
      Band band{.lower = kInfinity, .central = mean(values), .upper = -kInfinity};
      for (std::size_t k = 0; k < values.size(); ++k) {
        if (ordering.excluded[k] == 0)
          band = {std::min(band.lower, values[k]), band.central, std::max(band.upper, values[k])};
      }
      outcome.bands.push_back(band);
    }
  }
  return outcome;
}

Ordering order_by_rank(const CurveSet<float>& set, const OrderingRequest& request, bool by_length) {
  return order_by_extreme_rank(set, request, by_length);
}

/// The ranking kernels take floats, so each value is replaced by its place among the distinct values of its row. Only
/// exactly equal values then tie.
Ordering order_by_rank(const CurveSet<double>& set, const OrderingRequest& request, bool by_length) {
  CurveSet<float> orders(set.rows(), set.curves());
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const auto levels = distinct({set.row(row).begin(), set.row(row).end()});
    std::transform(set.row(row).begin(), set.row(row).end(), orders.row(row).begin(), [&](double value) {
      return static_cast<float>(std::lower_bound(levels.begin(), levels.end(), value) - levels.begin());
    });
  }
  return order_by_rank(orders, request, by_length);
}

template <class T>
Outcome erl_envelope(const CurveSet<T>& set, const OrderingRequest& request, const CurveScale&) {
  return range_of_kept_curves(set, order_by_rank(set, request, true));
}

template <class T>
Outcome rank_envelope(const CurveSet<T>& set, const OrderingRequest& request, const CurveScale&) {
  const Ordering ordering = order_by_rank(set, request, false);
  Outcome outcome = range_of_kept_curves(set, ordering);
  if (outcome.bands.empty()) return outcome;
  // Ties can leave a rank between two whole numbers. It is rounded down at either end of the row, as in the R package
  // GET.
  const auto low = static_cast<std::size_t>(ordering.least_kept_rank) - 1;
  const auto high = static_cast<std::size_t>(static_cast<double>(set.curves()) - ordering.least_kept_rank);
  for (std::size_t row = 0; row < set.rows(); ++row) {
    std::vector<T> values(set.row(row).begin(), set.row(row).end());
    std::nth_element(values.data(), values.data() + low, values.data() + values.size());
    outcome.bands[row].lower = values[low];
    std::nth_element(values.data(), values.data() + high, values.data() + values.size());
    outcome.bands[row].upper = values[high];
  }
  return outcome;
}

/// Orders the curves by a measure on which smaller is more extreme, and in which differences up to `margin` are ties.
/// Returns the ordering and the critical value, which is the measure of the most extreme curve that is kept.
std::pair<Ordering, double> order_by_measure(std::vector<double> measure, std::size_t allowance, double margin) {
  Ordering ordering{.excluded = std::vector<float>(CurveSet<float>::stride_for(measure.size()))};
  auto sorted = measure;
  std::nth_element(sorted.data(), sorted.data() + allowance, sorted.data() + sorted.size());
  for (std::size_t k = 0; k < measure.size(); ++k) {
    ordering.as_extreme += measure[k] <= measure[0] + margin ? 1 : 0;
    ordering.excluded[k] = static_cast<float>(measure[k] + margin >= sorted[allowance] ? 0 : kInfinity);
  }
  return {ordering, sorted[allowance]};
}

enum class Spread { kStandardDeviation, kQuantiles };

/// Orders the curves by their largest deviation from the mean, in units of the row's spread on that side.
template <Spread Unit, class T>
Outcome deviation_envelope(const CurveSet<T>& set, const OrderingRequest& request, const CurveScale&) {
  std::vector<Band> spreads;
  std::vector<double> measure(set.curves(), kInfinity);
  std::vector<double> margins;
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const std::vector<double> values(set.row(row).begin(), set.row(row).end());
    const double centre = mean(values);
    const double sd = std::sqrt(variance(values));
    Band spread{sd, centre, sd};
    if (Unit == Spread::kQuantiles) {
      spread = {std::abs(quantile(values, kLowerSpreadQuantile) - centre), centre,
                std::abs(quantile(values, kUpperSpreadQuantile) - centre)};
    }
    // A spread that is only rounding must not be blown up to a deviation.
    const double noise = set.ties().margin(centre);
    for (double* side : {&spread.lower, &spread.upper}) *side = *side > noise ? *side : 0;
    if (sd > noise) margins.push_back(noise / sd);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double unit = values[k] > centre ? spread.upper : spread.lower;
      double deviation = unit > 0 ? (values[k] - centre) / unit : 0;
      if (request.alternative == Alternative::kTwoSided) deviation = std::abs(deviation);
      measure[k] = std::min(measure[k], request.alternative == Alternative::kLess ? deviation : -deviation);
    }
    spreads.push_back(spread);
  }
  const auto [ordering, critical] =
      order_by_measure(measure, request.allowance, margins.empty() ? 0 : quantile(margins, 0.5));
  for (Band& band : spreads) {
    band = {band.central + critical * band.lower, band.central, band.central - critical * band.upper};
  }
  return {ordering.as_extreme, spreads};
}

enum class Norm { kLargest, kSquares };

/// Orders the curves by a norm of their deviation from the mean, on the side that the alternative tests. The deviations
/// are not scaled by the row's spread. A sum of squares gives no band, so its limits are NaN.
template <Norm Kind, class T>
Outcome norm_envelope(const CurveSet<T>& set, const OrderingRequest& request, const CurveScale& scale) {
  std::vector<Band> bands;
  std::vector<double> sizes(set.curves(), Kind == Norm::kLargest ? -kInfinity : 0);
  double noise = 0;
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const std::vector<double> values(set.row(row).begin(), set.row(row).end());
    const double centre = bands.emplace_back(Band{.lower = kNaN, .central = mean(values), .upper = kNaN}).central;
    const double margin = scale.multiplier(row) * set.ties().margin(centre);
    noise = Kind == Norm::kLargest ? std::max(noise, margin) : std::hypot(noise, margin);
    for (std::size_t k = 0; k < values.size(); ++k) {
      double deviation =
          scale.multiplier(row) * (request.alternative == Alternative::kLess ? centre - values[k] : values[k] - centre);
      if (request.alternative == Alternative::kTwoSided) deviation = std::abs(deviation);
      sizes[k] = Kind == Norm::kLargest ? std::max(sizes[k], deviation) : sizes[k] + square(std::max(deviation, 0.0));
    }
  }
  for (double& size : sizes) size = Kind == Norm::kLargest ? -size : -std::sqrt(size);
  const auto [ordering, critical] = order_by_measure(sizes, request.allowance, noise);
  for (std::size_t row = 0; Kind == Norm::kLargest && row < bands.size(); ++row) {
    bands[row].lower = bands[row].central + critical / scale.multiplier(row);
    bands[row].upper = bands[row].central - critical / scale.multiplier(row);
  }
  return {ordering.as_extreme, bands};
}

template <class T>
Outcome area_envelope(const CurveSet<T>& set, const OrderingRequest& request, const CurveScale&) {
  const double margin = set.ties().relative / static_cast<double>(set.curves() * set.rows());
  return range_of_kept_curves(
      set, order_by_measure(area_measure(set, request.alternative), request.allowance, margin).first);
}

}  // namespace

const std::vector<EnvelopeType>& envelope_types() {
  using enum Spread;
  // Many curves tie in their most extreme rank, unless there are as many as Myllymäki et al. (2017) advise.
  constexpr std::size_t kAdvisedForRank = 2499;
  static const std::vector<EnvelopeType> types{
      {.name = "erl", .judges = {erl_envelope<float>, erl_envelope<double>}},
      {.name = "rank",
       .judges = {rank_envelope<float>, rank_envelope<double>},
       .advised_permutations = kAdvisedForRank},
      {.name = "area", .judges = {area_envelope<float>, area_envelope<double>}},
      {.name = "st",
       .judges = {deviation_envelope<kStandardDeviation, float>, deviation_envelope<kStandardDeviation, double>}},
      {.name = "qdir", .judges = {deviation_envelope<kQuantiles, float>, deviation_envelope<kQuantiles, double>}},
      {.name = "mad",
       .judges = {norm_envelope<Norm::kLargest, float>, norm_envelope<Norm::kLargest, double>},
       .ignores_scale = false},
      {.name = "integral",
       .judges = {norm_envelope<Norm::kSquares, float>, norm_envelope<Norm::kSquares, double>},
       .has_band = false,
       .ignores_scale = false}};
  return types;
}

std::size_t allowance_at(std::size_t curves, double alpha) {
  return std::min(curves - 1, static_cast<std::size_t>(alpha * static_cast<double>(curves) * (1 + kAllowanceSlack)));
}

bool is_below_r_min(double distance, const EnvelopePlan& plan) {
  return plan.r_min > 0 && distance < plan.r_min * (1 - kRMinSlack);
}

void require_enough_curves(std::size_t curves, double alpha) {
  if (allowance_at(curves, alpha) > 0) return;
  fail("{} permutations are too few ever to reject at alpha = {}. Use at least {:.0f}, or a larger alpha", curves - 1,
       alpha, std::ceil(1 / alpha - 1 - kPermutationCountSlack));
}

template <class T>
Envelope global_envelope(const CurveSet<T>& all, const EnvelopePlan& settings, const CurveScale& whole,
                         bool always_band) {
  const StageTimer timer(Stage::kEnvelope);
  const auto is_short = [&](std::size_t k) { return is_below_r_min(whole.r[k], settings); };
  std::size_t first = 0;
  while (first < all.rows() && (is_short(whole.defined[first]) || !(whole.multiplier(first) > 0))) ++first;
  if (first == all.rows())
    fail<Untestable>("the curves are defined at no distance from r_min = {} on. Lower it", settings.r_min);
  const CurveSet<T> curves = all.from_row(first);
  CurveScale scale = whole;
  scale.defined = whole.defined.subspan(first);
  require_enough_curves(curves.curves(), settings.alpha);
  const std::size_t allowance = settings.allowance.value_or(allowance_at(curves.curves(), settings.alpha));
  Outcome outcome = std::get<EnvelopeType::Judge<T>>(entry_named(envelope_types(), settings.type).judges)(
      curves, {.alternative = settings.alternative, .allowance = allowance, .always_band = always_band}, scale);
  for (Band& band : outcome.bands) {
    if (settings.alternative == Alternative::kGreater) band.lower = kNaN;
    if (settings.alternative == Alternative::kLess) band.upper = kNaN;
  }
  Envelope envelope{.p_value = static_cast<double>(outcome.as_extreme) / static_cast<double>(curves.curves()),
                    .rejected = outcome.as_extreme <= allowance,
                    .observed = whole.report([&](std::size_t row) { return all.row(row)[0]; })};
  if (outcome.bands.empty()) return envelope;
  envelope.central = scale.report([&](std::size_t row) { return outcome.bands[row].central; });
  envelope.lower = scale.report([&](std::size_t row) { return outcome.bands[row].lower; });
  envelope.upper = scale.report([&](std::size_t row) { return outcome.bands[row].upper; });
  for (std::size_t k = 0; k < scale.defined[0]; ++k) envelope.central[k] = envelope.lower[k] = envelope.upper[k] = kNaN;
  for (std::size_t row = 0; envelope.rejected && row < curves.rows(); ++row) {
    const double value = curves.row(row)[0];
    const bool above = value - curves.ties().margin(value) > outcome.bands[row].upper;
    if (!above && !(value + curves.ties().margin(value) < outcome.bands[row].lower)) continue;
    const std::size_t index = scale.defined[row];
    auto& found = envelope.departures;
    if (found.empty() || found.back().last + 1 != index || found.back().above != above) {
      found.push_back({.first = index, .last = index, .above = above});
    }
    found.back().last = index;
  }
  return envelope;
}

template Envelope global_envelope(const CurveSet<float>&, const EnvelopePlan&, const CurveScale&, bool);
template Envelope global_envelope(const CurveSet<double>&, const EnvelopePlan&, const CurveScale&, bool);

}  // namespace marklab
