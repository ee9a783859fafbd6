#pragma once

#include "io/patterns/dataset.hpp"
#include "present/pages/plot.hpp"

namespace marklab {

/// An empty panel that fits the data's space.
Plot spatial_plot(const Dataset& data, const std::string& title);

/// The boundary or the lines. With `mask`, whatever has been drawn outside a boundary is covered.
void draw_space(Plot& plot, const Space& space, bool mask);

/// Points in a box as seen from the front, in a rectangle; nothing for other spaces. Any plot shows them from above.
std::optional<Dataset> front_view(const Dataset& data);

/// The share of its box that a space fills in a drawing.
double drawn_share(const Space& space);

}  // namespace marklab
