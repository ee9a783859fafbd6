#pragma once

#include <string>
#include <string_view>

namespace marklab {

/// A way to ask marklab, each with its own spelling of options.
enum class Front { kProgram, kStudyFile, kR, kPython, kCpp };

/// While it lives, this thread's messages are for that front.
class SpellingScope {
 public:
  explicit SpellingScope(Front front);
  ~SpellingScope();
  SpellingScope(const SpellingScope&) = delete;
  SpellingScope& operator=(const SpellingScope&) = delete;

 private:
  Front before_;
};

/// An option as the user would type it: --null-model trend, or null_model = "trend". The value "true" sets a flag.
std::string spelt(std::string_view name, std::string_view value = "");

/// The warning about an option that has no effect. The reason completes "because ...".
std::string describe_idle(std::string_view name, std::string_view reason);

}  // namespace marklab
