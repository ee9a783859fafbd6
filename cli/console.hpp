#pragma once

// The program's contact with the terminal. Results go to standard output, and everything else to standard error, so
// that the results can be piped. A result that cannot be written is an error, but a message that cannot be written is
// ignored.

#include <string_view>

#include "operations/operation.hpp"

namespace marklab {

/// Writes to standard output, and flushes it. Throws std::runtime_error if that fails.
void print(std::string_view text);

/// Throws std::runtime_error if closing fails. NFS and quotas may report a full disk only when a file is closed.
void close_standard_output();

/// Writes to standard error.
void tell(std::string_view text);

/// Returns a host that sends warnings and progress to standard error. Once an operation has called its `defer_stop`,
/// SIGINT, SIGTERM and SIGHUP do not end the process, but only ask the operation to stop.
Host console_host();

}  // namespace marklab
