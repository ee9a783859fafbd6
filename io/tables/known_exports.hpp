#pragma once

// The exports of instruments and programs that marklab knows by their columns. For such a table nothing is guessed: its
// entry says which columns are the coordinates, and which name the points. To add an export, add an entry to the table
// in known_exports.cpp.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

struct KnownExport {
  const char* name;
  const char* contents;  ///< What the file holds, as in "Visium's spot positions".
  /// A table is this export if it has all of these columns. An export without a header has just these, in this order.
  std::vector<std::string> columns;
  const char* x;
  const char* y;
  const char* z = "";
  std::vector<std::string> ids;  ///< If it takes several columns to name a point, these are they.
  /// This is set if the export may lack a header. It says whether some rows of data, as wide as `columns`, look right.
  bool (*fits_rows)(const Rows& data) = nullptr;
};

/// An export, with the places that its columns have in one table.
struct RecognisedExport {
  const KnownExport* known;
  std::size_t x;
  std::size_t y;
  std::optional<std::size_t> z;
};

/// Returns the first export whose columns are all among these names, whatever their case.
std::optional<RecognisedExport> export_with_columns(std::span<const std::string> names);

/// Returns the export that the first rows of data look like, among those that may lack a header. Remarks and titles are
/// skipped.
std::optional<RecognisedExport> export_without_header(const Rows& rows);

/// This export is a tree of segments, so it can be a network as well as a table of points.
inline constexpr const char* kSwc = "SWC";

}  // namespace marklab
