#pragma once

// An input error whose message recommends certain options. They are kept as values too, so that the command inspect can
// read on with them, and put them into the command that it suggests.

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/base/error.hpp"

namespace marklab {

/// The names and the values of some options.
using OptionValues = std::vector<std::pair<std::string, std::string>>;

struct ErrorWithRemedy : InputError {
  ErrorWithRemedy(const std::string& message, OptionValues options)
      : InputError(message), remedy(std::make_shared<const OptionValues>(std::move(options))) {}

  std::shared_ptr<const OptionValues> remedy;  ///< It is shared, because copying an exception must not throw.
};

template <class... Args>
[[noreturn]] void fail_with_remedy(OptionValues remedy, fmt::format_string<Args...> message, Args&&... args) {
  throw ErrorWithRemedy(fmt::format(message, std::forward<Args>(args)...), std::move(remedy));
}

}  // namespace marklab
