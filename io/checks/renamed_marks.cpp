#include "io/checks/renamed_marks.hpp"

namespace marklab {

ReadingDoubts doubts_about_renamed_marks(const Table& table, const std::set<std::string>& used) {
  const JoinedMarks* joined = table.joined();
  if (joined == nullptr) return {};
  const std::vector<std::string>& old_names = joined->names();
  const auto new_names = std::span(table.columns()).last(old_names.size());
  std::vector<std::size_t> renamed;
  for (std::size_t k = 0; k < old_names.size(); ++k) {
    if (new_names[k] != old_names[k] && (used.contains(new_names[k]) || used.contains(old_names[k])))
      renamed.push_back(k);
  }
  if (renamed.empty()) return {};
  return {reading_doubt::RenamedMarks{.matrix = joined->source(),
                                      .count = renamed.size(),
                                      .old_name = old_names[renamed[0]],
                                      .new_name = new_names[renamed[0]]}};
}

}  // namespace marklab
