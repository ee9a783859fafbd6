#pragma once

// Turns the words of a command line into a request for an operation. The operations describe their own arguments as
// data, and the parser, the help, the man page and the shell completion are all made from those descriptions.

#include <optional>
#include <string>
#include <vector>

#include "operations/operation.hpp"

namespace marklab {

/// Returns the operations that every front offers, and `manual_command`.
std::vector<Operation> all_commands();

/// Returns the hidden command that prints the man page, the bash completion, or all commands as JSON.
Operation manual_command();

/// Parses the words after the command's name. If they ask for help, it prints the help and returns nothing. Throws
/// InputError for an unknown option, a missing argument and the like. The operation checks the values.
std::optional<Request> parse(const Operation& command, std::vector<std::string> words);

}  // namespace marklab
