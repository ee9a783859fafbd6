#pragma once

// Turns the options about a window, a network or a box into a space. Each subset of a table may have a space of its
// own. A window that is fitted to the points cannot be made until the points are known, so a Region may hold only the
// rule for it.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/space/network/graph.hpp"
#include "core/space/space.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/formats/text_file.hpp"
#include "io/geometry/georeference.hpp"
#include "io/tables/row_selection.hpp"

namespace marklab {

/// Returns whether the option `window` asks for the points' bounding box or their convex hull.
inline bool is_fitted_to_points(std::string_view window) { return window == "bbox" || window == "hull"; }

/// What a user says of where points were looked for.
struct RegionOptions {
  std::string window;   ///< This is a list of limits, "disc:X,Y,R", the path of a polygon file, "bbox" or "hull".
  std::string network;  ///< This is the path of a file of lines.
  double scale = 1;     ///< The coordinates of the window or network are multiplied by this factor.
  std::optional<double> snap;
  bool join_crossings = false;
  std::vector<Ring> rings;        ///< A library's caller may give these in place of a window's file.
  std::vector<Segment> segments;  ///< A library's caller may give these in place of a network's file.
  bool repair = false;
  std::string crs;
  std::string project;
  std::string encoding;  ///< The texts of a shapefile are in this encoding, if it is not empty.
  /// A screen needs no window, and sets this when it asks for "bbox" only to hold the points.
  bool is_for_screen = false;
};

/// A space, or the rule ("bbox" or "hull") by which to fit one to the points. Both are empty if the user gave no space.
struct Region {
  SpacePtr space;
  std::string rule;
  ReadingDoubts doubts;
  std::string system;          ///< A study keeps `Georeference::system` here, for its rasters.
  bool is_for_screen = false;  ///< If this is set, errors do not speak of a window, since the user has given none.

  /// Returns the space, or fits one to the points, which `source` names in errors. Throws InputError if the user gave
  /// no space or one with another number of axes, and Untestable if the points enclose no area.
  [[nodiscard]] SpacePtr around(const std::vector<Point>& points, std::size_t axes, const std::string& source) const;
};

/// Reads the window or network of each subset of a table. Each file is read once, and each space is built once.
class RegionReader {
 public:
  /// Files are read from the disk unless `fetch` is given. Throws InputError if the options contradict each other.
  explicit RegionReader(RegionOptions options, FileReader fetch = {});

  /// The points must be converted by this georeference before `read` is called, since they settle the projection.
  Georeference& georeference() { return georeference_; }

  /// Returns the region of the subset with these labels. In a path, {COLUMN} is replaced by the value that the subset
  /// or a condition has for that column. If a file's features differ in a field with such a column's name, only the
  /// features with that value are used. Throws InputError if the space cannot be read or is invalid.
  Region read(const Labels& subset = {}, const Labels& conditions = {});

 private:
  Region window_without_file(const std::vector<double>& numbers, bool is_disc);
  Region window_of(const std::vector<Feature>& features, const ReferenceSystem& system, const std::string& name);
  Region network_of(std::vector<Point> ends, const ReferenceSystem& system, const std::string& name);
  Region from_file(const std::string& path, const Labels& subset, const Labels& conditions);

  RegionOptions options_;
  FileReader fetch_;
  Georeference georeference_;
  std::map<std::string, Layer> layers_;
  std::map<std::pair<std::string, Labels>, Region> regions_;
};

/// Returns a text such as "x from 0 to 10 and y from 0 to 8".
std::string describe_extent(const Box& box);

}  // namespace marklab
