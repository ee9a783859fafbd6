#pragma once

// A host is the small R or Python program that loads a user's script and speaks marklab's protocol on its behalf. The
// build copies host.R and host.py into the library, so that marklab needs no installed files to run a script.

namespace marklab {

/// These functions return the source text of host.R and host.py.
const char* r_host();
const char* python_host();

}  // namespace marklab
