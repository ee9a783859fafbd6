#pragma once

#include <string>

#include "core/base/error.hpp"

namespace marklab {

/// What a study file may say that an earlier release misread in silence. A new study is refused for it. One that is
/// stored in a results file is read as it was computed, with a warning.
class Misreadings {
 public:
  explicit Misreadings(bool tolerated) : tolerated_(tolerated) {}

  [[nodiscard]] bool tolerated() const { return tolerated_; }

  void refuse(const std::string& message) const {
    if (!tolerated_) throw InputError(message);
  }

 private:
  bool tolerated_;
};

}  // namespace marklab
