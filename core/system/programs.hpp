#pragma once

// These functions find programs, and prepare what is needed to start one. They use POSIX alone.

#include <string>
#include <vector>

namespace marklab::os {

/// Returns whether the path leads to a file that this process may run.
bool is_program(const std::string& path);

/// Returns the absolute path of the first program of this name on the PATH, or "" if there is none.
std::string find_on_path(const std::string& name);

/// Returns the canonical path of the program or shared library that holds this code, or "" if it cannot be found.
std::string engine_file();

/// Returns the folder in which this code is installed, which has bin/marklab and share/marklab. Returns "" for a build
/// that is not installed, and for the engine that the R or Python package has built for itself.
std::string installed_prefix();

/// Returns the process's environment, with each variable as NAME=VALUE.
std::vector<std::string> environment_variables();

/// Returns the list that posix_spawn takes for arguments or variables. It points into `texts`, and ends in a null.
std::vector<char*> pointers_to(std::vector<std::string>& texts);

}  // namespace marklab::os
