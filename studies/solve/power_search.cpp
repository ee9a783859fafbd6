#include "studies/solve/power_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace marklab {
namespace {

// The first pass only has to find the crossing roughly. It gives 1% of the budget to each of a few evenly spaced steps,
// and a few replicates to each even if the budget is tiny.
constexpr std::size_t kFirstSteps = 9;
constexpr std::uint32_t kFirstPassDivisor = 100;
constexpr std::uint32_t kLeastFirstReplicates = 4;

// The first estimates are rough, so a crossing beyond the ladder ends the search only after this many rounds.
constexpr std::uint32_t kRoundsBeforeGivingUp = 3;

// A round tests at the crossing, and this many probits to each side, which is enough to estimate the slope. At twice
// the distance, a bent curve biases the line.
constexpr double kProbitsAside = 0.25;
constexpr std::uint32_t kStepsPerRound = 3;

// A steep line must still spread a round over more than one step, and a flat line must not send it to the ladder's
// ends. So the distance to each side is from half a step to a sixth of the ladder.
constexpr double kLeastStepsAside = 0.5;
constexpr double kLadderAsideDivisor = 6;

}  // namespace

PowerSearch::PowerSearch(std::size_t steps, double target, std::uint32_t budget)
    : target_(target), budget_(budget), wanted_(steps) {
  for (std::size_t k = 0; k < kFirstSteps; ++k)
    wanted_[k * (steps - 1) / (kFirstSteps - 1)] = std::max(kLeastFirstReplicates, budget / kFirstPassDivisor);
}

std::uint32_t PowerSearch::spent() const { return std::accumulate(wanted_.begin(), wanted_.end(), 0U); }

void PowerSearch::advance(const std::vector<Step>& steps) {
  crossing_ = find_crossing(steps, target_);
  const auto last = static_cast<double>(steps.size() - 1);
  const bool plainly_beyond =
      kRounds - rounds_left_ >= kRoundsBeforeGivingUp && (crossing_.low > last || crossing_.high < 0);
  done_ = rounds_left_ == 0 || plainly_beyond || std::isnan(crossing_.place);
  if (done_) return;
  const double aside = std::clamp(kProbitsAside / std::abs(crossing_.slope), kLeastStepsAside,
                                  std::max(kLeastStepsAside, last / kLadderAsideDivisor));
  const std::uint32_t each = (budget_ - std::min(budget_, spent())) / (kStepsPerRound * rounds_left_);
  --rounds_left_;
  const double centre = std::clamp(crossing_.place, 0.0, last);
  for (const double offset : {-aside, 0.0, aside}) {
    wanted_[static_cast<std::size_t>(std::round(std::clamp(centre + offset, 0.0, last)))] += each;
  }
}

}  // namespace marklab
