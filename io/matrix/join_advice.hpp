#pragma once

// Works out why a join has failed, and which columns would make it succeed. Nothing here joins anything: two columns
// may match by accident, so the choice is left to the user.

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Each column costs a look-up for every row, and columns of names usually come early.
inline constexpr std::size_t kMostKeyColumns = 100;

/// Returns a sentence without its full stop. It gives the options that would join most of the points one to one, or
/// else says which options there are.
std::string advice_on_join(const Table& table, const MarkMatrix& matrix);

/// Throws InputError if the points' names are long numbers, and one of the two sides has them only rounded.
void refuse_rounded_names(const Table& table, const MarkMatrix& matrix);

}  // namespace marklab
