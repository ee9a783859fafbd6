#include "inference/screening.hpp"

#include <cmath>

namespace marklab {

// The stages have 199, 999, 9999 permutations and so on. A mark without an effect reaches each stage so seldom that
// each costs it only 200 to 300 permutations on average.
std::vector<ScreenStage> screen_stages(std::size_t permutations, double alpha) {
  // A cut-off is at least this multiple of its stage's least p-value. A curve that is far out at only a few distances
  // keeps a p-value of several times the least, however many permutations there are.
  constexpr double kCutOffInLeastPValues = 30;
  constexpr ScreenStage kFirstStage{199, 0.2};
  constexpr std::size_t kSecondPermutations = 999;
  std::vector<ScreenStage> stages;
  for (ScreenStage stage = kFirstStage; 2 * stage.permutations < permutations;) {
    if (static_cast<double>(stage.permutations + 1) * alpha >= 1) stages.push_back(stage);
    stage.permutations = stage.permutations < kSecondPermutations ? kSecondPermutations : 10 * stage.permutations + 9;
    stage.cut_off = kCutOffInLeastPValues / static_cast<double>(stage.permutations + 1);
  }
  stages.push_back({permutations});
  return stages;
}

Effect effect_of(const Envelope& envelope) {
  Effect banded;
  Effect plain;  // For an envelope that has no band, or no width, on the curve's side.
  for (std::size_t k = 0; k < envelope.central.size(); ++k) {
    const double size = envelope.observed[k] - envelope.central[k];
    const double width = size > 0 ? envelope.upper[k] - envelope.central[k] : envelope.central[k] - envelope.lower[k];
    if (width > 1e-6 * std::abs(envelope.central[k]) && std::abs(size) / width > banded.reach)
      banded = {size, k, std::abs(size) / width};
    if (!std::isnan(size) && !(std::abs(size) <= std::abs(plain.size))) plain = {size, k};
  }
  return banded.reach > 0 ? banded : plain;
}

}  // namespace marklab
