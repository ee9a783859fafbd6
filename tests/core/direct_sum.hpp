#pragma once

// The estimators as they are written down, in double precision, pair by pair.

#include <algorithm>
#include <functional>
#include <numbers>

#include "tests/support.hpp"

namespace marklab::direct {

/// Cuts the circle at every edge, and tries the middle of each arc.
inline double circle_share(const Window& window, Point centre, double radius) {
  constexpr double kTurn = 2 * std::numbers::pi;
  std::vector<double> angles{0, kTurn};
  for (const Ring& ring : window.outline().rings()) {
    for_each_edge(ring, [&](Point a, Point b) {
      const double normal = std::atan2(a.x - b.x, b.y - a.y);
      const double gap = dot(a - centre, {std::cos(normal), std::sin(normal)});
      if (std::abs(gap) >= radius) return;
      for (const double side : {-1, 1})
        angles.push_back(std::fmod(normal + side * std::acos(gap / radius) + 2 * kTurn, kTurn));
    });
  }
  std::sort(angles.begin(), angles.end());
  double inside = 0;
  for (std::size_t k = 1; k < angles.size(); ++k) {
    const double middle = (angles[k - 1] + angles[k]) / 2;
    if (window.contains(centre + radius * Point{std::cos(middle), std::sin(middle)}))
      inside += angles[k] - angles[k - 1];
  }
  return inside / kTurn;
}

/// The translation weight is a rectangle's.
inline double edge_weight(const Window& window, Correction correction, Point from, Point to) {
  if (correction == Correction::kNone || from == to) return 1;
  const Box& box = window.box();
  const double share = correction == Correction::kRipley ? circle_share(window, from, length(to - from))
                                                         : (box.width() - std::abs(to.x - from.x)) *
                                                               (box.height() - std::abs(to.y - from.y)) / box.area();
  return std::min(100.0, 1 / share);
}

inline double kernel(Smoothing smoothing, double gap, double h) {
  if (smoothing == Smoothing::kGaussian) return std::exp(-square(gap / h) / 2) / (h * std::sqrt(2 * std::numbers::pi));
  if (smoothing == Smoothing::kCumulative) return gap <= 0 ? 1 : 0;
  if (smoothing == Smoothing::kBox) return std::abs(gap) <= std::sqrt(3) * h ? 1 / (std::sqrt(12) * h) : 0;
  return std::max(0.0, 1 - square(gap / h) / 5) * 0.75 / (std::sqrt(5) * h);
}

/// The ordered pairs of a pattern, under the intensity and the bandwidth that an analysis has chosen.
class Pairs {
 public:
  Pairs(const Pattern& pattern, const AnalysisOptions& options, const Result& analysis, Weighting weighting)
      : r_(analysis.r), smoothing_(options.smoothing), h_(analysis.main_estimate().smoothing_bandwidth) {
    const auto& points = pattern.points;
    const auto& lambda = analysis.intensity.values;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (std::size_t j = 0; j < points.size(); ++j) {
        const double distance = length(points[j] - points[i]);
        if (i == j || distance > r_.back()) continue;
        const double edge = edge_weight(dynamic_cast<const Window&>(*pattern.space),
                                        analysis.plan.functions[0].correction, points[i], points[j]);
        pairs_.push_back(
            {i, j, distance, weighting == Weighting::kHomogeneous ? edge : edge / (lambda[i] * lambda[j])});
      }
    }
  }

  [[nodiscard]] double nrd0() const {
    std::vector<double> d(pairs_.size());
    std::transform(pairs_.begin(), pairs_.end(), d.begin(), [](const Pair& pair) { return pair.distance; });
    return 0.9 * std::min(std::sqrt(variance(d)), (quantile(d, 0.75) - quantile(d, 0.25)) / 1.34) *
           std::pow(d.size(), -0.2);
  }

  /// The weighted mean of t(a, b) at each distance.
  [[nodiscard]] std::vector<double> mean_of(const std::vector<double>& marks,
                                            const std::function<double(double, double)>& t) const {
    std::vector<double> curve;
    for (const double r : r_) {
      double top = 0;
      double bottom = 0;
      double unweighted = 0;
      for (const Pair& pair : pairs_) {
        const double k = kernel(smoothing_, pair.distance - r, h_);
        top += k * pair.weight * t(marks[pair.from], marks[pair.to]);
        bottom += k * pair.weight;
        unweighted += k;
      }
      const bool defined = unweighted > (smoothing_ == Smoothing::kGaussian ? kernel(smoothing_, 3 * h_, h_) : 0);
      curve.push_back(defined ? top / bottom : kNaN);
    }
    return curve;
  }

  [[nodiscard]] std::vector<double> curve(const std::string& statistic, const std::vector<double>& marks) const {
    const double mu = mean(marks);
    const double var = variance(marks);
    const auto over_all_pairs = [&](const auto& t) {
      double sum = 0;
      for (const double a : marks) {
        for (const double b : marks) sum += t(a, b);
        sum -= t(a, a);
      }
      const double normaliser = sum / static_cast<double>(marks.size() * (marks.size() - 1));
      return mean_of(marks, [&](double a, double b) { return t(a, b) / std::abs(normaliser); });
    };
    if (statistic == "differentiation")
      return over_all_pairs([](double a, double b) { return 1 - std::min(a, b) / std::max(a, b); });
    if (statistic == "formula:m1^2/m2") return over_all_pairs([](double a, double b) { return a * a / b; });
    if (statistic == "v-mark") {
      auto values = mean_of(marks, [&](double a, double) { return square(a - mu) / var; });
      const auto local = mean_of(marks, [&](double a, double) { return a - mu; });
      for (std::size_t k = 0; k < values.size(); ++k) values[k] -= square(local[k]) / var;
      return values;
    }
    if (statistic == "schlather") {
      auto values = curve("shimatani", marks);
      const auto local = mean_of(marks, [&](double a, double b) { return (a + b) / 2 - mu; });
      for (std::size_t k = 0; k < values.size(); ++k) values[k] -= square(local[k]) / var;
      return values;
    }
    double same = 0;
    for (const double a : marks)
      same += static_cast<double>(std::count(marks.begin(), marks.end(), a)) / square(marks.size());
    const std::map<std::string, std::function<double(double, double)>> terms{
        {"correlation", [&](double a, double b) { return a * b / square(mu); }},
        {"variogram", [&](double a, double b) { return square(a - b) / 2 / var; }},
        {"r-mark", [&](double a, double) { return a / std::abs(mu); }},
        {"beisbart", [&](double a, double b) { return (a + b) / std::abs(2 * mu); }},
        {"covariance", [&](double a, double b) { return a * b - square(mu); }},
        {"isham", [&](double a, double b) { return (a * b - square(mu)) / var; }},
        {"shimatani", [&](double a, double b) { return (a - mu) * (b - mu) / var; }},
        {"equality", [&](double a, double b) { return a == b ? 1 / same : 0; }},
        {"connection:1:2", [](double a, double b) { return a == 1 && b == 2 ? 1 : 0; }}};
    return mean_of(marks, terms.at(statistic));
  }

 private:
  struct Pair {
    std::size_t from;
    std::size_t to;
    double distance;
    double weight;
  };
  std::vector<Pair> pairs_;
  std::vector<double> r_;
  Smoothing smoothing_;
  double h_;
};

}  // namespace marklab::direct
