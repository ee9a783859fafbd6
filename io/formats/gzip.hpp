#pragma once

#include "io/formats/text_file.hpp"

namespace marklab {

/// The file itself unless it is compressed with gzip. Refuses one that is cut short, or unpacks to more than `limit`.
File unpacked(File file, std::size_t limit = kLargestFile);

}  // namespace marklab
