#include "inference/screening.hpp"

#include <cmath>

namespace marklab {

// The stages have 199, 999, 9999 permutations and so on. A mark without an effect reaches each stage so seldom that
// each costs it only 200 to 300 permutations on average.
std::vector<ScreenStage> screen_stages(std::size_t permutations, double alpha) {
  // A cut-off is at least this multiple of its stage's least p-value. A curve that is far out at only a few distances
  // keeps a p-value of several times the least, however many permutations there are.
  constexpr double kCutOffInLeastPValues = 30;
  // The first stage stops four in five of the marks that have no effect.
  constexpr ScreenStage kFirstStage{.permutations = 199, .cut_off = 0.2};
  constexpr std::size_t kSecondPermutations = 999;
  // An early stage saves little unless it has under half of the permutations, and it must have enough to reject.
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
  // A band that is narrower than this share of the central curve may be only rounding error in single precision.
  constexpr double kLeastRelativeWidth = 1e-6;
  Effect banded;
  Effect plain;  // This serves if the envelope has no band, or no width, on the curve's side.
  for (std::size_t k = 0; k < envelope.central.size(); ++k) {
    const double size = envelope.observed[k] - envelope.central[k];
    const double width = size > 0 ? envelope.upper[k] - envelope.central[k] : envelope.central[k] - envelope.lower[k];
    if (width > kLeastRelativeWidth * std::abs(envelope.central[k]) && std::abs(size) / width > banded.reach)
      banded = {size, k, std::abs(size) / width};
    if (!std::isnan(size) && !(std::abs(size) <= std::abs(plain.size))) plain = {size, k};
  }
  return banded.reach > 0 ? banded : plain;
}

}  // namespace marklab
