#pragma once

// Brings the points, and then the window or network, into one plane. Unless the user asks for a projection, no
// coordinate changes, and the only job is to keep degrees from passing for lengths. The order of the calls matters,
// because the first file sets the system for the others.

#include <span>
#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"
#include "io/geometry/projection.hpp"

namespace marklab {

class Georeference {
 public:
  Georeference() = default;
  /// `crs` is the system of files that name none, and "none" says that all coordinates are lengths. `project` is
  /// "auto", a code, or empty for no projection. Throws InputError if the two conflict, or if GDAL does not know `crs`.
  Georeference(const std::string& crs, const std::string& project);

  [[nodiscard]] bool projects() const { return !target_.empty(); }
  /// Returns whether the user has said what the coordinates are.
  [[nodiscard]] bool is_stated() const { return projects() || !crs_.empty(); }
  [[nodiscard]] bool expects_degrees() const { return projects() && (crs_.empty() || is_geographic(crs_)); }
  /// Returns the projection, or "" if there is none. It stays "auto" until the first points have been converted.
  [[nodiscard]] const std::string& target() const { return target_; }

  /// Returns the code of the system that the converted coordinates are in. It is empty if that is not known, and "none"
  /// if the user has said that all coordinates are lengths.
  [[nodiscard]] std::string system() const { return projects() ? target_ : first_code_.value_or(crs_); }

  /// Projects the points in place, if a projection was asked for. `own` is what their file says of them, and `place`
  /// names them in messages. The first call settles the projection, and the system of later files that name none.
  /// Throws InputError for degrees that would be used as lengths, and for files in different systems.
  ReadingDoubts convert(std::span<Point> points, const ReferenceSystem& own, const std::string& place);

 private:
  std::string crs_;
  std::string target_;
  std::optional<std::string> first_code_;  ///< The first file was in this system, which is "" if it was unknown.
};

}  // namespace marklab
