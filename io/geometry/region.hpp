#pragma once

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

/// Whether the option `window` asks for a window that is fitted to the points, as their bounding box or their hull.
inline bool is_fitted_to_points(std::string_view window) { return window == "bbox" || window == "hull"; }

/// What a user says of where points were looked for.
struct RegionOptions {
  std::string window;   ///< Limits, "disc:X,Y,R", the path of a polygon file, "bbox" or "hull".
  std::string network;  ///< A path.
  double scale = 1;
  std::optional<double> snap;
  bool join_crossings = false;
  std::vector<Ring> rings;        ///< In place of a file.
  std::vector<Segment> segments;  ///< Likewise.
  bool repair = false;
  std::string crs;
  std::string project;
};

/// A space, or the rule by which to take one from the points. Neither if the user gave none.
struct Region {
  SpacePtr space;
  std::string rule;
  ReadingDoubts doubts;

  /// `source` names the points in errors.
  [[nodiscard]] SpacePtr around(const std::vector<Point>& points, std::size_t axes, const std::string& source) const;
};

/// Reads the window or network of each group of a table, and each file once.
class RegionReader {
 public:
  explicit RegionReader(RegionOptions options, FileReader fetch = {});

  /// The points must pass through it first.
  Georeference& georeference() { return georeference_; }

  /// A path takes the values of the group and of the conditions in place of {COLUMN}. Where a file's features differ
  /// in a field that these have, only those with their value count.
  Region read(const Labels& group = {}, const Labels& conditions = {});

 private:
  Region window_without_file(const std::vector<double>& numbers, bool is_disc);
  Region window_of(const std::vector<Feature>& features, const ReferenceSystem& system, const std::string& name);
  Region network_of(std::vector<Point> ends, const ReferenceSystem& system, const std::string& name);
  Region from_file(const std::string& path, const Labels& group, const Labels& conditions);

  RegionOptions options_;
  FileReader fetch_;
  Georeference georeference_;
  std::map<std::string, Layer> layers_;
  std::map<std::pair<std::string, Labels>, Region> regions_;
};

/// "x from 0 to 10 and y from 0 to 8".
std::string describe_extent(const Box& box);

}  // namespace marklab
