#pragma once

#include <fmt/core.h>

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace marklab {

/// The user can mend this: the message names the place, the cause and the remedy.
struct InputError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The input is well formed, but this pattern or mark allows no test. A study records it and goes on.
struct Untestable : InputError {
  using InputError::InputError;
};

/// Thrown from a progress callback to stop the work.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

template <class Error = InputError, class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `work`, and puts `place` in front of any input error from it.
template <class Work>
auto at_place(std::string_view place, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    fail("{}: {}", place, error.what());
  }
}

/// A user's text in quotes, cut short and free of control characters, for a message.
std::string quote(std::string_view text);

/// What to say after a name that is not among `valid`: the nearest one, and the list.
std::string suggest(std::string_view given, std::span<const std::string> valid);

}  // namespace marklab
