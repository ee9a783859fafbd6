#pragma once

// Turns an SWC tracing of a neuron or a root into the lines of a network. A network lies in the plane, so the depth is
// lost.

#include <optional>

#include "io/formats/layer.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns nothing unless the table is a tracing. Each node is joined to its parent. Throws InputError if a node lacks
/// a value or its parent, or has the number of another.
std::optional<Layer> traced_lines(const Table& table);

}  // namespace marklab
