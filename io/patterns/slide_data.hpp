#pragma once

// Makes the slide that a screen takes from a table and its patterns of points: it settles the marks, the controls and
// the sizes, and drops the points that lack a value.

#include <set>
#include <string>
#include <vector>

#include "inference/pooled/slide.hpp"
#include "io/patterns/dataset.hpp"

namespace marklab {

/// With this in place of a size, marks are shuffled among all points of a subset.
inline constexpr std::string_view kNoSize = "none";

struct SlideChoices {
  std::vector<std::string> marks;     ///< If this is empty, all marks are taken.
  std::vector<std::string> controls;  ///< These names or patterns are controls, beside those that marklab knows.
  std::string size;  ///< This is a column or formula, "total" or "none". If it is empty, the marks decide.
};

/// A slide, with the record of how it was read.
struct SlideData {
  Slide slide;                   ///< It reads its marks from the table, which must outlive it.
  std::vector<Dataset> subsets;  ///< These have the slide's points, and no marks.
  std::vector<std::string> mark_ids;
  std::string size;                ///< This is what the choice of that name stood for.
  std::size_t marks_in_total = 0;  ///< If the size is the total, it is the sum of this many marks.
  std::string measured_size;       ///< This column could take the place of that total, if the table has one.
  ReadingDoubts doubts;            ///< These concern the marks. Each subset has those about its points.
};

/// `subsets` are the table's patterns without marks, and `reserved` the columns that they have used. Throws InputError
/// for a fault in the marks or the choices.
SlideData read_slide(const Table& table, std::vector<Dataset> subsets, const std::set<std::size_t>& reserved,
                     const SlideChoices& choices);

/// Returns the column that holds a third coordinate which these planar patterns should have, or an empty text.
std::string overlooked_depths(const Table& table, const std::vector<Dataset>& subsets);

}  // namespace marklab
