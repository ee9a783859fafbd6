#include "studies/solve/power_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace marklab {

PowerSearch::PowerSearch(std::size_t steps, double target, std::uint32_t budget)
    : target_(target), budget_(budget), wanted_(steps) {
  constexpr std::size_t kFirstSteps = 9;
  for (std::size_t k = 0; k < kFirstSteps; ++k)
    wanted_[k * (steps - 1) / (kFirstSteps - 1)] = std::max<std::uint32_t>(4, budget / 100);
}

std::uint32_t PowerSearch::spent() const { return std::accumulate(wanted_.begin(), wanted_.end(), 0U); }

void PowerSearch::advance(const std::vector<Step>& steps) {
  crossing_ = find_crossing(steps, target_);
  const auto last = static_cast<double>(steps.size() - 1);
  const bool plainly_beyond = rounds_left_ < 6 && (crossing_.low > last || crossing_.high < 0);
  done_ = rounds_left_ == 0 || plainly_beyond || std::isnan(crossing_.place);
  if (done_) return;
  // Enough probits to each side to pin the slope. At twice as many, a bent curve biases the line.
  const double aside = std::clamp(0.25 / std::abs(crossing_.slope), 0.5, std::max(0.5, last / 6));
  const std::uint32_t each = (budget_ - std::min(budget_, spent())) / (3 * rounds_left_--);
  for (const double offset : {-aside, 0.0, aside}) {
    wanted_[static_cast<std::size_t>(
        std::round(std::clamp(std::clamp(crossing_.place, 0.0, last) + offset, 0.0, last)))] += each;
  }
}

}  // namespace marklab
