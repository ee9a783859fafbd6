#pragma once

// A raster and a drawn field are both constant on each cell of a grid, and formulas use both as covariates.

#include "core/space/space.hpp"

namespace marklab {

/// `values` has one for each cell of the grid. A place beyond the grid gets the value of the nearest cell. The bounds
/// on a part leave out cells that are NaN.
Covariate grid_covariate(const std::string& name, const Grid& grid, std::shared_ptr<const std::vector<double>> values);

}  // namespace marklab
