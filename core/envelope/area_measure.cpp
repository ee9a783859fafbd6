#include "core/envelope/area_measure.hpp"

#include <numeric>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

/// Returns ranks from 0 to the number of values, which move smoothly with the values. A value's rank is interpolated
/// between its two neighbours. The rank of the least or greatest value approaches the end of the scale as its lead
/// grows. Tied values share the middle of their range.
template <class T>
std::vector<double> continuous_ranks(std::span<const T> row, const Ties& ties) {
  std::vector<std::pair<double, std::size_t>> sorted;
  sorted.reserve(row.size());
  for (std::size_t k = 0; k < row.size(); ++k) sorted.emplace_back(row[k], k);
  std::sort(sorted.begin(), sorted.end());
  const auto y = [&](std::size_t k) { return sorted[k].first; };
  const std::size_t last = row.size() - 1;
  std::vector<double> ranks(row.size());
  for (std::size_t first = 0, end = 1; first <= last; first = end++) {
    while (end <= last && y(end) - y(end - 1) <= ties.margin(y(end))) ++end;
    double rank = static_cast<double>(first + end) / 2;
    if (end == first + 1) {
      if (first == 0) {
        rank = std::exp(-(y(1) - y(0)) / (y(last) - y(1)));
      } else if (first == last) {
        rank = static_cast<double>(row.size()) - std::exp(-(y(last) - y(last - 1)) / (y(last - 1) - y(0)));
      } else {
        rank = static_cast<double>(first) + (y(first) - y(first - 1)) / (y(end) - y(first - 1));
      }
    }
    for (std::size_t k = first; k < end; ++k) ranks[sorted[k].second] = rank;
  }
  return ranks;
}

}  // namespace

template <class T>
std::vector<double> area_measure(const CurveSet<T>& set, Alternative alternative) {
  const auto count = static_cast<double>(set.curves());
  std::vector<double> extreme(set.curves(), kInfinity);
  // For each curve, this sums how far its ranks fall below its extreme rank, which is a whole number.
  std::vector<double> shortfall(set.curves());
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const auto ranks = continuous_ranks(set.row(row), set.ties());
    for (std::size_t k = 0; k < ranks.size(); ++k) {
      double rank = alternative == Alternative::kGreater ? count - ranks[k] : ranks[k];
      if (alternative == Alternative::kTwoSided) rank = std::min(rank, count - rank);
      // Only ranks within 1 of the curve's extreme rank count, so a new extreme starts the sum afresh.
      const double whole = std::max(1.0, std::ceil(rank));
      if (whole < extreme[k]) shortfall[k] = 0;
      extreme[k] = std::min(extreme[k], whole);
      shortfall[k] += std::max(0.0, extreme[k] - rank);
    }
  }
  for (std::size_t k = 0; k < extreme.size(); ++k) {
    extreme[k] = (extreme[k] - shortfall[k] / static_cast<double>(set.rows())) / count;
  }
  return extreme;
}

template std::vector<double> area_measure(const CurveSet<float>&, Alternative);
template std::vector<double> area_measure(const CurveSet<double>&, Alternative);

}  // namespace marklab
