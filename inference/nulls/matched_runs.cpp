#include "inference/nulls/matched_runs.hpp"

#include <algorithm>
#include <numeric>

namespace marklab {

std::vector<std::uint32_t> matched_runs(const std::vector<double>& sizes, std::span<const double> sizes_of_all) {
  // Sizes differ more within a longer run, and that difference can pass for a pattern. In a shorter run more marks stay
  // where they were, which costs power. So a small pattern gets shorter runs, down to a limit.
  constexpr std::size_t kUsualRun = 50;
  constexpr std::size_t kShortestRun = 8;
  constexpr std::size_t kRunsWanted = 40;
  const std::size_t length = std::clamp(sizes.size() / kRunsWanted, kShortestRun, kUsualRun);
  // One small group's error is slight, but those of many groups add up.
  constexpr std::size_t kLeastRunsOverAll = 16;
  const auto are_far_apart = [&](double smaller, double larger) {
    const auto between = std::lower_bound(sizes_of_all.begin(), sizes_of_all.end(), larger) -
                         std::lower_bound(sizes_of_all.begin(), sizes_of_all.end(), smaller);
    return kLeastRunsOverAll * static_cast<std::size_t>(between) > sizes_of_all.size();
  };

  std::vector<std::uint32_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) { return sizes[a] < sizes[b]; });
  std::vector<std::uint32_t> runs(sizes.size());
  std::uint32_t run = 0;
  for (std::size_t k = 1, start = 0; k < order.size(); ++k) {
    const bool is_full = k - start >= length && 2 * (order.size() - k) >= length;
    if (sizes[order[k]] > sizes[order[k - 1]] && (is_full || are_far_apart(sizes[order[start]], sizes[order[k]]))) {
      ++run;
      start = k;
    }
    runs[order[k]] = run;
  }
  return runs;
}

}  // namespace marklab
