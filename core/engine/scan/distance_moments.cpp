#include "core/engine/scan/distance_moments.hpp"

#include <numbers>
#include <numeric>

#include "core/base/memory.hpp"
#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/points/distance_steps.hpp"

namespace marklab {
namespace {

using simd::kMomentsPerBin;

/// With this many bins to the bandwidth, a cubic about a bin's middle misses the Gaussian by less than 1e-6 of its
/// peak.
constexpr double kBinsPerBandwidth = 10;

/// Every thread has its own moments, and this many bins take 3 MB for each channel.
constexpr double kMostMomentBins = 100'000;

/// The Gaussian is followed this many bandwidths out, where it has fallen by more than the weights can differ.
constexpr double kMomentReachInBandwidths = 12;

/// Returns the values as doubles in the scan's order.
template <class Value>
std::vector<double> for_scan(const PairScan& scan, const std::vector<Value>& values) {
  return scan.in_own_order(std::vector<double>(values.begin(), values.end()));
}

/// Four partial sums hide the latency of an addition, and their order is the same on every machine.
double sum_of_squares(const double* values, std::size_t count) {
  std::array<double, 4> sums{};
  std::size_t k = 0;
  for (; k + sums.size() <= count; k += sums.size()) {
#pragma omp simd
    for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += square(values[k + lane]);
  }
  for (; k < count; ++k) sums[0] += square(values[k]);
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// Works out the channels of each batch of pairs. Every list for the points is in the scan's order.
class Channels {
 public:
  explicit Channels(const DistanceMoments::Request& request) : terms_(request.terms) {
    for (const auto& factors : request.factors) {
      const bool is_flat = std::all_of(factors.begin(), factors.end(), [](double factor) { return factor == 1; });
      factors_.push_back(is_flat ? std::vector<double>() : for_scan(request.scan, factors));
      lists_points_ = lists_points_ || !is_flat;
    }
    for (const auto& [term, ordered] : terms_) {
      firsts_.push_back(for_scan(request.scan, *term->codes));
      seconds_.push_back(term->second ? for_scan(request.scan, *term->second) : std::vector<double>());
      lists_points_ = true;
    }
  }

  [[nodiscard]] bool lists_points() const { return lists_points_; }

  /// Points `values` at each channel after the count. `room` has a list for each of them, which is used if need be.
  void fill(const NearPoints& near, std::vector<std::vector<double>>& room, std::vector<const double*>& values) const {
    const std::size_t weightings = factors_.size();
    for (auto& list : room) list.resize(near.distances.size());
    for (std::size_t w = 0; w < weightings; ++w) {
      const std::vector<double>& factors = factors_[w];
      for (std::size_t k = 0; !factors.empty() && k < near.size; ++k)
        room[w][k] = near.weights[k] * factors[near.centres[k]] * factors[near.other(k)];
      values[w] = factors.empty() ? near.weights.data() : room[w].data();
    }
    for (std::size_t channel = weightings; channel < room.size(); ++channel) {
      weigh_term(near, channel / weightings - 1, values[channel % weightings], room[channel].data());
      values[channel] = room[channel].data();
    }
  }

 private:
  /// Writes each pair's weight times the mean of its term in the two orders.
  void weigh_term(const NearPoints& near, std::size_t index, const double* weights, double* values) const {
    const double* first = firsts_[index].data();
    const double* second = seconds_[index].empty() ? first : seconds_[index].data();
    const std::size_t count = near.size;
    with_form(terms_[index].term->term, [&](const auto of) {
      if (!terms_[index].ordered) {
#pragma omp simd
        for (std::size_t k = 0; k < count; ++k)
          values[k] = weights[k] * of(first[near.centres[k]], second[near.other(k)]);
        return;
      }
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t i = near.centres[k];
        const std::size_t j = near.other(k);
        values[k] = weights[k] * (of(first[i], second[j]) + of(first[j], second[i])) / 2;
      }
    });
  }

  std::span<const ScannedTerm> terms_;
  std::vector<std::vector<double>> factors_;  ///< A weighting whose factors are all 1 has an empty list.
  std::vector<std::vector<double>> firsts_;
  std::vector<std::vector<double>> seconds_;  ///< A list is empty if the term takes the same mark at both ends.
  bool lists_points_ = false;
};

/// What one part of a scan adds.
struct PartSums {
  Buffer<double> moments;
  std::vector<double> squared_weights;
};

}  // namespace

DistanceMoments::DistanceMoments(const Request& request)
    : distances_(request.r.size()),
      bins_per_step_(request.bins_per_step),
      bins_((distances_ - 1) * bins_per_step_ + 1),
      width_(request.r.back() / static_cast<double>(bins_ - 1)),
      weightings_(request.factors.size()),
      channels_(1 + (request.terms.size() + 1) * weightings_),
      // Rounding can put the very longest pair into one further bin, which is never read.
      moments_((bins_ + 1) * channels_ * kMomentsPerBin),
      squared_weights_(weightings_) {
  const StageTimer timer(Stage::kPairs);
  const simd::BinScale scale = DistanceSteps(distance_grid(request.r.back(), bins_)).scale();
  const Channels channels(request);
  const auto sum_part = [&](std::size_t part) {
    PartSums sums{Buffer<double>(moments_.size()), std::vector<double>(weightings_)};
    std::fill_n(sums.moments.data(), moments_.size(), 0.0);
    NearPoints near{.lists_points = channels.lists_points()};
    std::vector<std::vector<double>> room(channels_ - 1);
    std::vector<const double*> values(room.size());
    std::vector<std::int32_t> bins;
    std::vector<double> fractions;
    request.scan.for_each_batch(part, request.weigher, near, [&](const NearPoints& batch) {
      bins.resize(batch.distances.size());
      fractions.resize(bins.size());
      simd::locate_distances(batch.size, batch.distances.data(), scale, bins.data(), fractions.data());
      channels.fill(batch, room, values);
      simd::add_moments(batch.size, bins.data(), fractions.data(), values, sums.moments.data());
      for (std::size_t w = 0; w < weightings_; ++w) sums.squared_weights[w] += sum_of_squares(values[w], batch.size);
    });
    return sums;
  };
  // The parts are added up in their order, so that the sums do not depend on the threads.
  for (std::size_t first = 0; first < request.scan.part_count(); first += current_threads()) {
    std::vector<PartSums> parts(std::min(current_threads(), request.scan.part_count() - first));
    parallel_for(parts.size(), [&](std::size_t k) { parts[k] = sum_part(first + k); });
    for (const PartSums& part : parts) {
      for (std::size_t k = 0; k < moments_.size(); ++k) moments_[k] += part.moments[k];
      for (std::size_t w = 0; w < weightings_; ++w) squared_weights_[w] += part.squared_weights[w];
    }
  }
}

std::optional<std::size_t> DistanceMoments::bins_per_step_for(double bandwidth, std::span<const double> r) {
  const double bins = std::ceil(kBinsPerBandwidth * r[1] / bandwidth);
  if (!(bins * static_cast<double>(r.size()) <= kMostMomentBins)) return std::nullopt;
  return static_cast<std::size_t>(bins);
}

std::optional<DistanceSummary> DistanceMoments::summary() const {
  const auto middle = [](std::size_t bin) { return static_cast<double>(bin) - 0.5; };
  std::vector<double> totals(bins_);
  double count = 0;
  double sum = 0;
  std::size_t empty_run = 0;
  for (std::size_t bin = 0; bin < bins_; ++bin) {
    const double own = moment(bin, kCountChannel, 0);
    totals[bin] = count += own;
    sum += middle(bin) * own + moment(bin, kCountChannel, 1);
    empty_run = own > 0 ? 0 : empty_run + 1;
    // A gap may reach almost a bin further at either end.
    if (static_cast<double>(empty_run + 2) > kLeastShareOfGap * static_cast<double>(bins_ - 1)) return std::nullopt;
  }
  double squares = 0;
  for (std::size_t bin = 0; bin < bins_; ++bin) {
    const double offset = middle(bin) - sum / count;
    squares += offset * (offset * moment(bin, kCountChannel, 0) + 2 * moment(bin, kCountChannel, 1)) +
               moment(bin, kCountChannel, 2);
  }
  const double sd = std::sqrt(2 * squares / (2 * count - 1));
  const auto bin_of = [&](double rank) {
    return std::lower_bound(totals.begin(), totals.end(), rank) - totals.begin();
  };
  if (static_cast<double>(bin_of(0.75 * count - 1) - bin_of(0.25 * count + 2) - 1) <= kIqrPerSd * sd)
    return std::nullopt;
  const auto pairs = static_cast<std::uint64_t>(count);
  return DistanceSummary{.pairs = pairs, .nrd0 = silverman_bandwidth(sd * width_, pairs)};
}

double DistanceMoments::effective_pairs(std::size_t weighting) const {
  return square(sums(weight_channel(weighting), std::nullopt).back() / 2) / squared_weights_[weighting];
}

std::vector<double> DistanceMoments::sums(std::size_t channel, std::optional<double> bandwidth) const {
  std::vector<double> values(distances_);
  if (!bandwidth) {
    double total = 0;
    for (std::size_t bin = 0; bin < bins_; ++bin) {
      total += 2 * moment(bin, channel, 0);
      if (bin % bins_per_step_ == 0) values[bin / bins_per_step_] = total;
    }
    return values;
  }
  // Every distance r is at the end of a bin, so one table of the Gaussian's Taylor coefficients serves them all.
  const double step = width_ / *bandwidth;
  const auto reach =
      static_cast<long>(std::min(std::ceil(kMomentReachInBandwidths / step), static_cast<double>(bins_)));
  std::vector<std::array<double, kMomentsPerBin>> taylor;
  for (long offset = -reach; offset <= reach; ++offset) {
    const double z = (static_cast<double>(offset) - 0.5) * step;
    const double both_orders = 2 * smoothing_density(Smoothing::kGaussian, z) / *bandwidth;
    taylor.push_back({both_orders, -both_orders * z * step, both_orders * (z * z - 1) * square(step) / 2,
                      -both_orders * z * (z * z - 3) * square(step) * step / 6});
  }
  for (std::size_t k = 0; k < distances_; ++k) {
    const auto centre = static_cast<long>(k * bins_per_step_);
    for (long bin = std::max(0L, centre - reach); bin < std::min(static_cast<long>(bins_), centre + reach + 1); ++bin) {
      for (std::size_t power = 0; power < kMomentsPerBin; ++power)
        values[k] += taylor[bin - centre + reach][power] * moment(bin, channel, power);
    }
  }
  return values;
}

DistanceSource distances_in(const PairScan& scan) {
  const auto read = [&scan](std::size_t part, const DistanceSource::Visit& visit) {
    NearPoints near;
    scan.for_each_batch(part, EdgeWeigher(), near,
                        [&](const NearPoints& batch) { visit(std::span(batch.distances).first(batch.size)); });
  };
  return {.parts = scan.part_count(), .read = read};
}

}  // namespace marklab
