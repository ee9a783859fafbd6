#pragma once

// Cuts a text or a sheet into the tables that stand below each other in it, as in the exports of some instruments.

#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

/// Each table is searched for its header, so their number is limited to bound the time.
inline constexpr std::size_t kMostTables = 10'000;

/// Cuts the rows wherever a new header follows data. Such a header is a row of words that names x and y, stands apart,
/// or has another width. A commented header must also be as wide as the data below it. Returns at least one table, and
/// throws InputError beyond kMostTables.
std::vector<Rows> split_tables(const Rows& rows);

}  // namespace marklab
