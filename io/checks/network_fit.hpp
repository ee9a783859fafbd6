#pragma once

// Checks a network, and how well the points fit it. Points are moved to the nearest line, so a network in another unit
// or reference system can still yield a pattern, but a meaningless one.

#include <vector>

#include "core/space/network/network.hpp"
#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// Returns a doubt if any segment has no length. `ends` holds the two ends of each segment in turn.
ReadingDoubts doubts_about_segments(const std::vector<Point>& ends);

/// Returns doubts if many points lie off the largest component, if the points cover little of the network, or if they
/// do not follow its lines. `points` must be as they were measured, before they were moved to the lines.
ReadingDoubts doubts_about_network_fit(const Network& network, const std::vector<Point>& points);

}  // namespace marklab
