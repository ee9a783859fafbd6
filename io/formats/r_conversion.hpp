#pragma once

// marklab does not read R's own files. It prints a command that converts one, which must work for whatever the file
// turns out to hold, and with no package that base R lacks.

#include <string>
#include <string_view>

#include "io/formats/text_file.hpp"

namespace marklab {

/// Returns whether the file is an R object or workspace. One that R has compressed with bzip2 or xz is known only by
/// its extension.
bool is_r_file(const File& file);

/// Returns a shell command that, followed by the file's path, writes table.csv, and for a spatstat pattern window.csv
/// or network.csv.
std::string r_conversion();

}  // namespace marklab
