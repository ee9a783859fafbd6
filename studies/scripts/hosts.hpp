#pragma once

namespace marklab {

// The texts of host.R and host.py, which the build puts into the library.
const char* r_host();
const char* python_host();

}  // namespace marklab
