#pragma once

// The text of --help, and the pieces of it that the man page and the manual's reference share.

#include <string>
#include <vector>

#include "operations/operation.hpp"

namespace marklab {

/// Returns the argument as it is typed, such as --r-max. It is empty for an argument that has no name on the command
/// line.
std::string flag_of(const Argument& argument);

/// Returns the argument with its value, such as "--r-max NUMBER".
std::string usage_of(const Argument& argument);

/// Returns the command with the arguments that it requires.
std::string usage_of(const Operation& command);

/// Returns the argument's help, followed by its choices, its default and whether it may be repeated.
std::string explanation_of(const Argument& argument);

/// Returns a command's arguments section by section. Its common options come first, in the main section.
std::vector<Argument> in_order_of_help(const Operation& command);

std::string help_of(const Operation& command);
std::string overview_of(const std::vector<Operation>& commands);

}  // namespace marklab
