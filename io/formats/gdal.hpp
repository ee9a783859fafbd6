#pragma once

// Access to GDAL, which reads GIS files and projects coordinates. The library is large and optional, so it is loaded on
// first use, and its C functions are called by name. The compiler cannot check the types of those calls.

#include <memory>
#include <mutex>
#include <string>

namespace marklab {

/// While a Gdal object lives, GDAL's messages are kept from the terminal, PROJ is kept off the network, and other
/// threads that need GDAL wait.
class Gdal {
 public:
  /// Throws InputError if the library is not installed. The message says that `purpose` needs it.
  explicit Gdal(const std::string& purpose);
  ~Gdal();
  Gdal(const Gdal&) = delete;
  Gdal& operator=(const Gdal&) = delete;

  static bool is_installed();

  /// Calls the named function. The arguments must have exactly the types that the function takes. `function` must be a
  /// string literal, because functions are cached by the address of their name.
  template <class Result = void*, class... Arguments>
  Result call(const char* function, Arguments... arguments) const {
    return reinterpret_cast<Result (*)(Arguments...)>(find(function))(arguments...);
  }

  /// Calls a function that returns a string which GDAL owns, and copies the string. A null pointer becomes "".
  template <class... Arguments>
  std::string text(const char* function, Arguments... arguments) const {
    const char* found = call<const char*>(function, arguments...);
    return found != nullptr ? found : "";
  }

  /// Takes ownership of an object, which the function named `destroy` will free.
  [[nodiscard]] std::shared_ptr<void> own(void* object, const char* destroy) const;

  /// Returns the code of one of GDAL's reference systems, or "" if it is null or stands for none.
  [[nodiscard]] std::string system_code(void* system) const;

  /// Returns the message of the last failure followed by a space, or "" if there was no failure.
  [[nodiscard]] std::string failure() const;

 private:
  [[nodiscard]] void* find(const char* function) const;

  std::unique_lock<std::recursive_mutex> lock_;
  void* library_;
  bool had_network_ = false;
};

}  // namespace marklab
