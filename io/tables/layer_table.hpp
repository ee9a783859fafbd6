#pragma once

#include "io/formats/layer.hpp"
#include "io/formats/rows.hpp"

namespace marklab {

/// A header, and a row for each point, numbered as its feature: x, y, any z, and the fields. In a layer without points,
/// each polygon stands for its centroid.
Rows layer_rows(const Layer& layer);

}  // namespace marklab
