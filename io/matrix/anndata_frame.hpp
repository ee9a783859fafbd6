#pragma once

// Reads the columns of a data frame in an .h5ad file, such as obs or var.

#include <optional>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/hdf5/node.hpp"

namespace marklab {

/// Reads a column of a data frame, which may be plain, coded as categories, or masked where values are missing. Returns
/// nothing for a column that holds no numbers, flags or texts.
std::optional<Marks> frame_column(const hdf5::Node& frame, const std::string& name);

/// Returns the names of the frame's rows. Throws InputError if it has none.
Marks frame_index(const hdf5::Node& frame);

std::vector<std::string> texts_in(const Marks& column);

}  // namespace marklab
