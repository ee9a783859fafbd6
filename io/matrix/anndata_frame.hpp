#pragma once

// Reads the columns of a data frame in an .h5ad file, such as obs or var.

#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/hdf5/node.hpp"

namespace marklab {

/// Returns the columns other than the index. One that cannot be read has only missing values, and a `problem` that says
/// why. Whole numbers that a double cannot hold become categories, so that they stay apart.
std::vector<Marks> frame_columns(const hdf5::Node& frame, std::size_t rows);

/// Returns one column as `frame_columns` does.
Marks frame_column_or_problem(const hdf5::Node& frame, const std::string& name, std::size_t rows);

/// Returns the names of the frame's rows. Throws InputError if it has none.
Marks frame_index(const hdf5::Node& frame);

std::vector<std::string> texts_in(const Marks& column);

}  // namespace marklab
