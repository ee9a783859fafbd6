#pragma once

// Unpacks gzip in memory, so that the other readers never see compressed bytes.

#include "io/formats/text_file.hpp"

namespace marklab {

/// Returns the file unchanged unless it is compressed with gzip. Throws InputError if it is damaged or cut short, or if
/// it unpacks to more than `limit` bytes.
File unpacked(File file, std::size_t limit = kLargestFile);

}  // namespace marklab
