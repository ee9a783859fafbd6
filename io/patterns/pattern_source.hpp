#pragma once

#include <set>

#include "core/choices.hpp"
#include "inference/plan/analysis_options.hpp"
#include "io/geometry/coordinates.hpp"
#include "io/patterns/dataset.hpp"
#include "io/tables/row_selection.hpp"

namespace marklab {

/// Which parts of a table are the patterns.
struct Selection {
  std::string x;  ///< These and the marks are columns or formulas.
  std::string y;
  std::string z;  ///< Never taken unasked.
  std::vector<std::string> marks;
  std::vector<std::string> where;
  std::vector<std::string> by;
  bool drop_outside = false;
  RegionOptions region;
  std::vector<std::string> against;
  std::vector<std::string> labels;  ///< Columns that tell of whole patterns.
  bool keeps_sparse = false;        ///< Otherwise sparse marks become whole columns.

  /// The names by which the right table of a file is known.
  [[nodiscard]] std::vector<std::string> wanted_columns() const;
};

/// The patterns in a table, which must outlive it.
class PatternSource {
 public:
  PatternSource(const Table& table, Selection selection, FileReader fetch = {});

  /// Without `by`, one subset with no labels.
  [[nodiscard]] const std::vector<RowSubset>& subsets() const { return subsets_; }

  Dataset load(const RowSubset& subset, const AnalysisOptions& options);

 private:
  void read_points();
  void refuse_summaries_of_all() const;
  void find_mark_columns();
  void drop_unjoined(std::vector<std::size_t>& rows);
  void read_joined_marks();
  void add_analysis_columns(const std::vector<std::size_t>& rows, const AnalysisOptions& options,
                            RawPattern& raw) const;
  [[nodiscard]] ReadingDoubts doubts_about_summaries(const std::vector<std::size_t>& rows, const RawPattern& raw) const;

  const Table& table_;
  Selection selection_;
  RegionReader regions_;
  ReadingDoubts doubts_;
  Coordinates coordinates_;
  std::optional<TableValues> z_;
  std::vector<TableValues> marks_;
  std::vector<TableValues> against_;
  std::set<std::size_t> taken_;  ///< The columns that are put to some use.
  Labels conditions_;
  std::vector<RowSubset> subsets_;
  std::vector<Point> points_;  ///< By row, as measured.
  std::vector<Point> projected_;
};

}  // namespace marklab
