#pragma once

#include <memory>
#include <mutex>
#include <string>

namespace marklab {

/// A call into GDAL's C interface, by a function's name and type. The library is large and optional, so it is loaded on
/// first use. While a session lives, GDAL's messages are kept from the terminal, and other threads wait.
class Gdal {
 public:
  /// Without the library, an error that names its package, and `purpose` as what needs it.
  explicit Gdal(const std::string& purpose);
  ~Gdal();
  Gdal(const Gdal&) = delete;
  Gdal& operator=(const Gdal&) = delete;

  static bool is_installed();

  /// The arguments must have exactly the types that the function takes.
  template <class Result = void*, class... Arguments>
  Result call(const char* function, Arguments... arguments) const {
    return reinterpret_cast<Result (*)(Arguments...)>(find(function))(arguments...);
  }

  /// For a function that returns a string of GDAL's own.
  template <class... Arguments>
  std::string text(const char* function, Arguments... arguments) const {
    const char* found = call<const char*>(function, arguments...);
    return found != nullptr ? found : "";
  }

  /// Takes over an object, which the named function destroys.
  [[nodiscard]] std::shared_ptr<void> own(void* object, const char* destroy) const;

  /// The message of the last failure, if there was one.
  [[nodiscard]] std::string failure() const;

 private:
  [[nodiscard]] void* find(const char* function) const;

  std::unique_lock<std::recursive_mutex> turn_;
  void* library_;
};

}  // namespace marklab
