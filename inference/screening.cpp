#include "inference/screening.hpp"

#include <cmath>

namespace marklab {

// A null mark reaches each stage so seldom that each costs it 200 to 300 permutations. The cut-offs are 30 times a
// stage's least p-value or more: a curve that is far out at few distances stays a multiple of that at every size.
std::vector<ScreenStage> screen_stages(const Settings& settings) {
  std::vector<ScreenStage> stages;
  for (ScreenStage stage{199, 0.2}; settings.screen && 2 * stage.permutations < settings.permutations;) {
    if (static_cast<double>(stage.permutations + 1) * settings.envelope.alpha >= 1) stages.push_back(stage);
    stage.permutations = stage.permutations < 999 ? 999 : 10 * stage.permutations + 9;
    stage.cut_off = 30 / static_cast<double>(stage.permutations + 1);
  }
  stages.push_back({settings.permutations, 0});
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
