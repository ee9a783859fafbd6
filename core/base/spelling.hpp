#pragma once

// A message should name an option as its reader would type it, and the command line, a study file, R, Python and C++
// each spell options differently. The current spelling belongs to the thread, so a worker thread does not inherit it.

#include <string>
#include <string_view>
#include <vector>

namespace marklab {

/// The interfaces through which a user calls marklab. `kProgram` is the command line, and is the default.
enum class Front { kProgram, kStudyFile, kR, kPython, kCpp };

/// While a SpellingScope lives, this thread's messages spell options for the given front.
class SpellingScope {
 public:
  explicit SpellingScope(Front front);
  ~SpellingScope();
  SpellingScope(const SpellingScope&) = delete;
  SpellingScope& operator=(const SpellingScope&) = delete;

 private:
  Front before_;
};

/// Returns an option as the user would type it, such as --null-model trend, or null_model = "trend". The value "true"
/// stands for a flag that is set, and an empty value gives the name alone.
std::string spelt(std::string_view name, std::string_view value = "");

/// Returns an option that has several values, such as --id fov --id cell, or id = c("fov", "cell").
std::string spelt_list(std::string_view name, const std::vector<std::string>& values);

/// Joins options that are already spelt, as they would stand in one call.
std::string spelt_together(const std::vector<std::string>& options);

/// Returns a whole call of a command on patterns. `data` is a file's path, or empty for data in the caller's memory.
std::string spelt_call(const std::string& command, const std::string& data, std::vector<std::string> options);

/// Returns the warning about an option that has no effect. The reason completes "because ...".
std::string describe_unused(std::string_view name, std::string_view reason);

}  // namespace marklab
