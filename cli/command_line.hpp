#pragma once

#include <optional>
#include <string>
#include <vector>

#include "operations/operation.hpp"

namespace marklab {

/// What the program offers: the operations, and its own manual.
std::vector<Operation> all_commands();
Operation manual_command();

/// "--r-max", or empty if it is not given by name.
std::string flag_of(const Argument& argument);

/// Nothing if the user asked for help.
std::optional<Request> parse(const Operation& command, std::vector<std::string> words);

}  // namespace marklab
