#pragma once

// Earlier releases silently misread some things that a study file can say. A new study that says one of them is
// refused. A study that is stored in a results file must still be read as it was computed, so there the misreading is
// tolerated, and `restore_study` adds a warning.

#include <string>

#include "core/base/error.hpp"

namespace marklab {

class Misreadings {
 public:
  explicit Misreadings(bool tolerated) : tolerated_(tolerated) {}

  [[nodiscard]] bool tolerated() const { return tolerated_; }

  /// Throws InputError, unless misreadings are tolerated. So this function may return.
  void refuse(const std::string& message) const {
    if (!tolerated_) throw InputError(message);
  }

 private:
  bool tolerated_;
};

}  // namespace marklab
