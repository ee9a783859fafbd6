#include "inference/pooled/matched_subset.hpp"

#include <algorithm>
#include <numeric>

#include "inference/nulls/matched_runs.hpp"

namespace marklab {

MatchedSubset::MatchedSubset(std::span<const Point> points, const std::vector<double>& sizes,
                             std::span<const double> sizes_of_all, const GridSides& sides)
    : run_of_slot_(sizes.empty() ? std::vector<std::uint32_t>(points.size()) : matched_runs(sizes, sizes_of_all)) {
  // The square root of a rare count rises in proportion to the size, and that of a large count with the size's square
  // root. A line in this power of the size follows both. A poor fit would only cost power, as the shuffles are matched.
  constexpr double kPowerOfSize = 0.75;
  for (std::uint32_t slot = 0; slot < size(); ++slot) {
    if (slot == 0 || run_of_slot_[slot] != run_of_slot_[slot - 1]) run_starts_.push_back(slot);
  }
  run_starts_.push_back(size());

  size_terms_.resize(run_count());
  for (std::size_t run = 0; run_count() > 1 && run < run_count(); ++run) {
    const double least = std::min(sizes.front(), 0.0);
    const double middle = sizes[(run_starts_[run] + run_starts_[run + 1]) / 2];
    size_terms_[run] = std::pow((middle - least) / (sizes.back() - least), kPowerOfSize);
  }
  std::vector<double> terms(size());
  for (std::size_t slot = 0; slot < size(); ++slot) terms[slot] = size_terms_[run_of_slot_[slot]];
  const double centre = mean(terms);
  for (double& term : size_terms_) term -= centre;
  for (double& term : terms) {
    term -= centre;
    size_term_squares_ += square(term);
  }

  paths_ = grid_paths(points, terms, sides);
  for (const GridPath& path : paths_) {
    for (std::size_t grid = 0; grid < sides.count; ++grid) {
      for (const GridPath::Square& each : path.squares[grid]) pairs_[grid] += (square(each.points) - each.points) / 2;
    }
  }
}

MatchedSubset::Fit MatchedSubset::fit(std::span<const PointValue> values) const {
  double total = 0;
  double with_size_terms = 0;
  double squares_in_runs = 0;
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    const std::uint32_t run = run_of_slot_[values[first].point];
    const std::uint32_t length = run_starts_[run + 1] - run_starts_[run];
    double sum = 0;
    while (end < values.size() && values[end].point < run_starts_[run + 1]) sum += values[end++].value;
    const double run_mean = sum / length;
    squares_in_runs += static_cast<double>(length - (end - first)) * square(run_mean);
    for (std::size_t k = first; k < end; ++k) squares_in_runs += square(values[k].value - run_mean);
    total += sum;
    with_size_terms += sum * size_terms_[run];
  }
  if (squares_in_runs == 0) return {};
  return {{.mean = static_cast<float>(total / static_cast<double>(size())),
           .slope = static_cast<float>(size_term_squares_ > 0 ? with_size_terms / size_term_squares_ : 0)},
          squares_in_runs / static_cast<double>(size() - run_count())};
}

std::vector<float> MatchedSubset::residuals_in_runs(std::span<const PointValue> values) const {
  std::vector<float> residuals(size());
  for (const auto& [slot, value] : values) residuals[slot] = value;
  for (std::size_t run = 0; run < run_count(); ++run) {
    const auto own = std::span(residuals).subspan(run_starts_[run], run_starts_[run + 1] - run_starts_[run]);
    const double run_mean = std::accumulate(own.begin(), own.end(), 0.0) / static_cast<double>(own.size());
    for (float& value : own) value = static_cast<float>(value - run_mean);
  }
  return residuals;
}

void MatchedSubset::shuffle(std::span<std::uint32_t> by_slot, RandomStream stream) const {
  for (std::size_t run = 0; run < run_count(); ++run)
    stream.shuffle(by_slot.subspan(run_starts_[run], run_starts_[run + 1] - run_starts_[run]));
}

}  // namespace marklab
