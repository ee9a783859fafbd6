#pragma once

// These functions name the release and the commit that were built. cmake/stamp.cmake writes their definitions at every
// build.

namespace marklab {

const char* release_version();
const char* release_commit();

}  // namespace marklab
