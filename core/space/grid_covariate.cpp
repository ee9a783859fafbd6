#include "core/space/grid_covariate.hpp"

namespace marklab {

Covariate grid_covariate(const std::string& name, const Grid& grid, std::shared_ptr<const std::vector<double>> values) {
  // A part's corners are moved inwards by this share of its sides, so that cells which only touch it do not count.
  constexpr double kPartInset = 1e-10;
  const auto value = [values, grid](Point place) { return (*values)[grid.index_of(place)]; };
  const auto range = [values = std::move(values), grid](const Part& part) {
    const std::size_t first = grid.index_of(part.box.low() + kPartInset * part.box.sides());
    const std::size_t last = grid.index_of(part.box.low() + (1 - kPartInset) * part.box.sides());
    double least = kInfinity;
    double most = -kInfinity;
    for (std::size_t line = first / grid.columns; line <= last / grid.columns; ++line) {
      if (line % grid.rows < first / grid.columns % grid.rows || line % grid.rows > last / grid.columns % grid.rows)
        continue;
      for (std::size_t column = first % grid.columns; column <= last % grid.columns; ++column) {
        // A comparison with NaN is false, so these keep their first argument.
        least = std::min(least, (*values)[line * grid.columns + column]);
        most = std::max(most, (*values)[line * grid.columns + column]);
      }
    }
    return least <= most ? std::pair(least, most) : std::pair(0.0, 0.0);
  };
  return {.name = name, .value = value, .range = range, .raster = grid};
}

}  // namespace marklab
