#pragma once

#include <string_view>

#include "operations/operation.hpp"

namespace marklab {

/// To standard output. A failed write is an error.
void print(std::string_view text);

/// NFS and quotas may report a full disk only now.
void close_standard_output();

/// To standard error.
void tell(std::string_view text);

/// Warnings and progress go to standard error, and SIGINT, SIGTERM and SIGHUP ask for a stop.
Host console_host();

}  // namespace marklab
