#pragma once

// Turns a layer of a GIS file or of GeoJSON into rows, so that its points can be read like those of any table.

#include "io/formats/layer.hpp"
#include "io/formats/rows.hpp"

namespace marklab {

/// Returns a header and one row for each point. The columns are x, y, z if there is any, and the layer's fields. A
/// row's line is the number of its feature, counted from 1. In a layer without points, each polygon stands for its
/// centroid.
Rows layer_rows(const Layer& layer);

}  // namespace marklab
