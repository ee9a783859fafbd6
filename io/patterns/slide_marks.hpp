#pragma once

// The marks of a screen. Those of a joined matrix are only surveyed here, and are read later a batch at a time. Any
// others, such as the columns of a plain table, are few enough to be kept.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "inference/pooled/slide.hpp"
#include "io/matrix/matrix_survey.hpp"
#include "io/patterns/all_marks.hpp"

namespace marklab {

class SlideMarks {
 public:
  struct Mark {
    std::string name;
    std::string id;  ///< This is the name by which the mark's own file knows it.
    std::string feature_type;
    std::string problem;
    MarkSurvey survey;         ///< Its missing points are rows of the table.
    bool is_in_total = false;  ///< Whether the totals include the mark.
    std::optional<std::size_t> in_matrix;
    SparseValues by_row;  ///< A mark that is not in the matrix has its values here.
  };

  /// Finds the marks that `texts` name, or all marks if there are none, in these rows. The table must outlive this
  /// object. Throws InputError if there are no marks, or if one cannot be read.
  SlideMarks(const Table& table, const std::vector<std::size_t>& rows, const std::vector<std::string>& texts,
             const std::set<std::size_t>& reserved);

  [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }

  /// What all the marks in the file hold, whichever of them were chosen.
  enum class Contents { kCounts, kNormalisedCounts, kOther };
  [[nodiscard]] Contents contents() const { return contents_; }
  [[nodiscard]] const MarkTotals& totals() const { return totals_; }

  /// Returns the values of some marks. Point k is row `rows[k]`, and the rows must be among those of the constructor.
  [[nodiscard]] MarkBatch read(std::span<const std::size_t> marks, const std::vector<std::size_t>& rows) const;

 private:
  void add_joined(std::size_t column, const MatrixSurvey& survey, const std::vector<std::uint32_t>& row_of_point);

  const Table& table_;
  std::vector<Mark> marks_;
  Contents contents_ = Contents::kOther;
  MarkTotals totals_;
};

}  // namespace marklab
