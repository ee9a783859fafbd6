#pragma once

// Draws a pattern's space as the background of a map: a window's boundary, a network's lines, or the outline of a box.
// A plot shows a box from above, and `front_view` gives a second view of it.

#include "io/patterns/dataset.hpp"
#include "present/pages/plot.hpp"

namespace marklab {

/// Returns an empty panel that fits the data's space, with equal scales on both axes.
Plot spatial_plot(const Dataset& data, const std::string& title);

/// Draws the space's boundary, or a network's lines. With `mask`, whatever has been drawn outside a boundary is painted
/// over in white. A network ignores `mask`.
void draw_space(Plot& plot, const Space& space, bool mask);

/// Returns the x and z coordinates of the points in a box, as a planar pattern without marks. Returns nothing for other
/// spaces.
std::optional<Dataset> front_view(const Dataset& data);

/// Returns the share of its bounding box that a window fills, from which the size of the points' symbols is chosen. A
/// network or a box gets a fixed share.
double drawn_share(const Space& space);

}  // namespace marklab
