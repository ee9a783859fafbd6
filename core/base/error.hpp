#pragma once

// These are marklab's exceptions, and the helpers that word their messages. The type of an exception tells the caller
// what to do: show the message to the user, record a test as impossible, or stop quietly.

#include <fmt/format.h>

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace marklab {

/// A fault that the user can mend. The message names the place, the cause and the remedy.
struct InputError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The input is well formed, but this pattern or mark allows no test. A study records the reason and goes on.
struct Untestable : InputError {
  using InputError::InputError;
};

/// A progress callback throws this to stop the work.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

/// Formats the message and throws it as an `Error`.
template <class Error = InputError, class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fmt::format(message, std::forward<Args>(args)...));
}

/// Returns the result of `work`. An InputError from `work` is thrown again with `place` in front of its message. The
/// new error is a plain InputError, even if the first was of a derived type such as Untestable.
template <class Work>
auto at_place(std::string_view place, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    fail("{}: {}", place, error.what());
  }
}

/// Returns a user's text as a message should show it: in quotes, cut short and free of control characters.
std::string quote(std::string_view text);

/// Returns the advice to give after a name that is not among `valid`. The advice names the most similar valid name, if
/// any is close, and then lists the choices.
std::string suggest(std::string_view given, std::span<const std::string> valid);

}  // namespace marklab
