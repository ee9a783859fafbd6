#include "core/screening.hpp"

#include <cmath>

namespace marklab {

// A null mark reaches each stage so seldom that all cost it about the same, 100 to 200 permutations. Each cut-off is
// ten times the stage's least p-value or more, so that chance hardly stops a mark that would do well in the next.
std::vector<ScreenStage> screen_stages(const Settings& settings) {
  std::vector<ScreenStage> stages;
  for (ScreenStage stage{199, 0.1}; settings.screen && 2 * stage.permutations < settings.permutations;) {
    if (static_cast<double>(stage.permutations + 1) * settings.envelope.alpha >= 1) stages.push_back(stage);
    stage.permutations = stage.permutations < 999 ? 999 : 10 * stage.permutations + 9;
    stage.cut_off = 10 / static_cast<double>(stage.permutations + 1);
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
