#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {

/// Brings the points, and then the window or network, into one plane. Without a projection it changes nothing, and
/// sees to it that degrees do not pass for lengths.
class Georeference {
 public:
  Georeference() = default;
  /// `crs` is for files that name no system, and "none" says that all are flat. `project` is "auto" or a code.
  Georeference(const std::string& crs, const std::string& project);

  [[nodiscard]] bool projects() const { return !target_.empty(); }
  /// Whether the user has said what the coordinates are.
  [[nodiscard]] bool is_told() const { return projects() || !crs_.empty(); }
  [[nodiscard]] bool expects_degrees() const { return projects() && (crs_.empty() || is_geographic(crs_)); }
  /// The projection, once there has been something to project.
  [[nodiscard]] const std::string& target() const { return target_; }

  /// The first call settles the projection, and the system of later files that name none. `place` is for messages.
  ReadingDoubts convert(std::span<Point> points, const ReferenceSystem& own, const std::string& place);

 private:
  std::string crs_;
  std::string target_;
  std::optional<std::string> first_;
};

}  // namespace marklab
