#include "simulate/fitted/field_rearranger.hpp"

#include <Eigen/Cholesky>
#include <boost/math/special_functions/erf.hpp>
#include <numbers>
#include <numeric>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// If the points span few ranges, the fit is too often rougher than the true field, and the test would reject too
/// often. The drawn field therefore has a longer range and less noise. The correction grows with the square of the
/// range, and is full when the range is this share of the pattern's extent. The range is then 45% longer.
constexpr double kRangeOfFullCorrection = 0.25;
constexpr double kFullCorrection = 0.45;

/// One regression is too cheap to be a parallel task of its own.
constexpr std::size_t kRegressionsPerTask = 512;

constexpr std::size_t kFieldNeighbours = Conditioning::kNeighbours;

/// Returns each mark's normal score: the mean of a standard normal variable over the quantiles that the mark shares
/// with its ties. `rising` lists the points in the order of their marks.
std::vector<double> normal_scores(const std::vector<double>& marks, const std::vector<std::uint32_t>& rising) {
  const auto count = static_cast<double>(marks.size());
  const auto density_at = [&](std::size_t rank) {
    if (rank == 0 || rank == marks.size()) return 0.0;
    return std::exp(-square(boost::math::erfc_inv(2 * static_cast<double>(rank) / count))) /
           std::sqrt(2 * std::numbers::pi);
  };
  std::vector<double> scores(marks.size());
  for (std::size_t first = 0, end = 0; first < marks.size(); first = end) {
    while (end < marks.size() && marks[rising[end]] == marks[rising[first]]) ++end;
    const double score = (density_at(first) - density_at(end)) * count / static_cast<double>(end - first);
    for (std::size_t k = first; k < end; ++k) scores[rising[k]] = score;
  }
  return scores;
}

}  // namespace

FieldRearranger::FieldRearranger(const Conditioning& conditioning, const std::vector<double>& marks, double known_noise)
    : conditioning_(conditioning),
      rising_(marks.size()),
      weights_(marks.size() * kFieldNeighbours),
      spreads_(marks.size(), 1) {
  std::iota(rising_.begin(), rising_.end(), 0);
  std::stable_sort(rising_.begin(), rising_.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return marks[a] < marks[b]; });
  const auto scores = normal_scores(marks, rising_);
  // Ties hide some of the field from the scores, where the loss looks like noise. Rearranging the tied marks will hide
  // as much again, so that loss is taken out of the fitted noise.
  const double visible = std::min(1.0, variance(scores));
  model_ = fit_field(conditioning_, scores, NoiseFloor(conditioning_, known_noise > 0 ? known_noise + 1 - visible : 0));
  model_.share = std::min(1.0, model_.share / visible);
  const double extent = Box::of(conditioning_.places()).longer_side();
  const double strength =
      model_.range < kRangeOfFullCorrection * extent ? square(model_.range / (kRangeOfFullCorrection * extent)) : 1;
  drawn_ = {.smoothness = model_.smoothness,
            .range = (1 + kFullCorrection * strength) * model_.range,
            .share = std::pow(model_.share, 1 - kFullCorrection * strength)};
  drawn_.share = std::min(drawn_.share, 1 / (1 + 1 / NoiseFloor(conditioning_, known_noise).most_odds(drawn_)));
  parallel_batches(marks.size() - 1, kRegressionsPerTask, [&](std::size_t step) { regress(step + 1); });
}

void FieldRearranger::regress(std::size_t step) {
  // This is added to the diagonal, so that the matrix can be factorised even for coincident points and very smooth
  // fields.
  constexpr double kJitter = 1e-5;
  const auto near = conditioning_.neighbours(step);
  const auto& places = conditioning_.places();
  const auto count = std::ssize(near);
  Eigen::MatrixXd among(count, count);
  Eigen::VectorXd towards(count);
  for (Eigen::Index row = 0; row < count; ++row) {
    towards[row] = drawn_.correlation(length(places[near[row]] - places[step]));
    among(row, row) = 1 + kJitter;
    for (Eigen::Index column = 0; column < row; ++column)
      among(row, column) = drawn_.correlation(length(places[near[row]] - places[near[column]]));
  }
  const Eigen::VectorXd weights = Eigen::LLT<Eigen::MatrixXd>(among).solve(towards);
  std::copy_n(weights.data(), count, weights_.data() + step * kFieldNeighbours);
  spreads_[step] = static_cast<float>(std::sqrt(std::max(1 + kJitter - weights.dot(towards), kJitter)));
}

std::vector<Lanes> FieldRearranger::smooth_part(const Labellings& labellings, std::size_t first_lane,
                                                std::string_view name) const {
  const std::size_t points = rising_.size();
  std::vector<Lanes> field(points);
  std::vector<double> normals(points);
  for (std::size_t lane = 0; lane < simd::kLanes; ++lane) {
    labellings.stream(first_lane + lane).child(name).fill_normal(normals);
    for (std::size_t step = 0; step < points; ++step)
      field[step][lane] = spreads_[step] * static_cast<float>(normals[step]);
  }
  for (std::size_t step = 1; step < points; ++step) {
    const auto near = conditioning_.neighbours(step);
    Lanes sums = field[step];
    for (std::size_t k = 0; k < near.size(); ++k) {
      const float weight = weights_[step * kFieldNeighbours + k];
      const Lanes& other = field[near[k]];
#pragma omp simd
      for (std::size_t lane = 0; lane < simd::kLanes; ++lane) sums[lane] += weight * other[lane];
    }
    field[step] = sums;
  }
  return field;
}

void FieldRearranger::rearrange_lane(const std::vector<Lanes>& smooth, std::size_t lane, std::span<const double> noise,
                                     double kept, std::uint32_t* sources) const {
  const double smooth_weight = std::sqrt(kept * drawn_.share);
  const double noise_weight = std::sqrt(1 - drawn_.share);
  std::vector<std::pair<double, std::uint32_t>> drawn(rising_.size());
  for (std::size_t step = 0; step < drawn.size(); ++step)
    drawn[step] = {smooth_weight * smooth[step][lane] + noise_weight * noise[step], conditioning_.order()[step]};
  std::sort(drawn.begin(), drawn.end());
  for (std::size_t rank = 0; rank < drawn.size(); ++rank) sources[drawn[rank].second] = rising_[rank];
}

void FieldRearranger::rearrange(const Labellings& labellings, std::size_t first_lane, std::uint32_t* sources) const {
  const auto smooth = smooth_part(labellings, first_lane, "field");
  std::vector<double> noise(rising_.size());
  for_each_drawn_lane(labellings, first_lane, sources, [&](std::size_t lane, std::uint32_t* own) {
    labellings.stream(first_lane + lane).child("noise").fill_normal(noise);
    rearrange_lane(smooth, lane, noise, 1, own);
  });
}

}  // namespace marklab
