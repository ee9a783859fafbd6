#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/space/network/graph.hpp"
#include "core/space/space.hpp"
#include "io/read/text_file.hpp"

namespace marklab {

/// What a user says of where points were looked for.
struct RegionOptions {
  std::string window;   ///< Limits, the path of a polygon file, "bbox" or "hull".
  std::string network;  ///< A path.
  double scale = 1;
  std::optional<double> snap;
  bool join_crossings = false;
  std::vector<Ring> rings;        ///< In place of a file.
  std::vector<Segment> segments;  ///< Likewise.
};

/// A space, or the rule by which to take one from the points. Neither if the user gave none.
struct Region {
  SpacePtr space;
  std::string rule;
  std::vector<std::string> notes;

  /// `source` names the points in errors.
  [[nodiscard]] SpacePtr around(const std::vector<Point>& points, std::size_t axes, const std::string& source) const;
};

Region read_region(const RegionOptions& options, const FileReader& fetch = {});

/// "x from 0 to 10 and y from 0 to 8".
std::string describe_extent(const Box& box);

}  // namespace marklab
