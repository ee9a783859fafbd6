#include "io/checks/layout_guesses.hpp"

namespace marklab {

ReadingDoubts doubts_about_layout(const std::string& file, const Rows& rows, const TableLayout& layout,
                                  const TableHeader& header, const DataRows& data) {
  ReadingDoubts doubts;
  if (layout.units && header.has_doubtful_units)
    doubts.emplace_back(reading_doubt::AssumedUnitsRow{.file = file, .line = rows[*layout.units].line});
  if (!data.commented_lines.empty())
    doubts.emplace_back(reading_doubt::CommentedRows{.file = file, .lines = data.commented_lines});
  if (!data.tagged_lines.empty())
    doubts.emplace_back(reading_doubt::TaggedRows{.file = file, .lines = data.tagged_lines});
  return doubts;
}

}  // namespace marklab
