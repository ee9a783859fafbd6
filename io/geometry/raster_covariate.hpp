#pragma once

// Turns a raster into a covariate, and checks that it can serve a space. A raster that has been cut to a polygon lacks
// the cells whose centres are outside, although the polygon reaches into some of them. Such a cell takes the value of a
// neighbour. Any other cell of the space that has no data is a hole, and is refused.

#include <string>

#include "core/space/space.hpp"
#include "io/formats/raster.hpp"

namespace marklab {

class RasterCovariate {
 public:
  /// Reads the raster at `path`. An ASCII grid's reference system is taken from the .prj file beside it, if there is
  /// one. Throws InputError if the file is faulty, or if a formula could not use the name.
  RasterCovariate(const std::string& name, const std::string& path, const FileReader& fetch);

  [[nodiscard]] const Covariate& covariate() const { return covariate_; }

  /// Throws InputError if the raster is in another reference system, does not cover the space, or has holes in it.
  /// `system` is the code of the space's system. It is empty if that is not known, and "none" if the user has said that
  /// all coordinates are flat.
  void require_fit(const Space& space, const std::string& system) const;

 private:
  void require_same_system(const Space& space, const std::string& system) const;
  void require_cover(const Space& space) const;
  void require_no_holes(const Space& space) const;

  std::string path_;
  Grid grid_;
  std::string system_;
  std::vector<bool> has_data_;
  Covariate covariate_;
};

}  // namespace marklab
