#pragma once

#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

inline constexpr std::size_t kMostTables = 10'000;

/// Cuts rows where a new header follows data: a row of words that names x and y, or stands apart, or has another width.
/// A commented row must also be as wide as the data below it.
std::vector<Rows> split_tables(const Rows& rows);

}  // namespace marklab
