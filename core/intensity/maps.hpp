#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/random.hpp"
#include "core/pattern.hpp"
#include "core/settings.hpp"

namespace marklab {

/// Nadaraya-Watson estimates with the intensity's kernel; not a number where no point is in reach.
struct MarkMap {
  std::string name;
  std::vector<double> mean;
  std::vector<double> variance;
};

struct Maps {
  std::optional<Grid> grid;   ///< Without one, the places are the pattern's points.
  std::vector<Point> places;  ///< Values are not a number at those outside the window.
  double bandwidth = 0;
  std::vector<double> intensity;
  std::vector<MarkMap> marks;  ///< For each mark that is a number.
};

/// Square cells, this many along the longer side of the box.
Grid map_grid(const Box& box, std::size_t cells);

/// On a grid, an intensity that is given only at the points is replaced by the kernel estimate.
Maps make_maps(const Pattern& pattern, const IntensitySettings& settings, const std::optional<Grid>& grid,
               const RandomStream& stream);

}  // namespace marklab
