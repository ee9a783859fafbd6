#pragma once

// Turns a table into patterns. It chooses the rows and columns, reads the space, and runs the checks of io/checks/ on
// what was chosen. What concerns the whole table is done once, in the constructor, and each subset is then loaded by
// itself.

#include <map>
#include <set>

#include "core/choices.hpp"
#include "inference/plan/analysis_options.hpp"
#include "io/geometry/coordinates.hpp"
#include "io/geometry/raster_covariate.hpp"
#include "io/patterns/all_marks.hpp"
#include "io/patterns/dataset.hpp"
#include "io/tables/row_selection.hpp"

namespace marklab {

/// What the user says about which parts of a table form the patterns.
struct Selection {
  std::string x;  ///< The coordinates and the marks are columns or formulas. An empty x or y is guessed.
  std::string y;
  std::string z;  ///< A third coordinate is never guessed.
  std::vector<std::string> marks;
  std::vector<std::string> where;
  std::vector<std::string> by;
  bool drop_outside = false;
  RegionOptions region;
  std::vector<std::string> against;  ///< These marks are taken at the second point of a pair.
  /// These columns describe whole patterns, so a wildcard does not make them marks.
  std::vector<std::string> labels;
  bool keeps_sparse = false;  ///< If this is false, sparse marks become whole columns.
  std::string size;  ///< The points are matched on this column, if it is one, so a wildcard does not make it a mark.
  bool reads_marks = true;           ///< A screen reads its marks by itself, and takes only the points from the source.
  bool checks_size_effects = false;  ///< Whether to warn of counts that follow the points' sizes.
  std::vector<std::pair<std::string, std::string>> covariates;  ///< Each raster has its name and its path here.

  /// Returns the options with what the selection tells a reader, such as the names by which the right table is known.
  [[nodiscard]] TableOptions guiding(TableOptions options) const;
};

class PatternSource {
 public:
  /// The table must outlive the source. `fetch` reads the files of windows and networks, by default from the disk.
  /// Throws InputError if the selection does not fit the table.
  PatternSource(const Table& table, Selection selection, const FileReader& fetch = {});

  /// Without `by`, there is one subset, which has no labels.
  [[nodiscard]] const std::vector<RowSubset>& subsets() const { return subsets_; }

  /// Returns the columns or formulas that are x, y and any z.
  [[nodiscard]] std::vector<std::string> coordinate_names() const;

  /// Returns the pattern of one of the `subsets`. Throws Untestable if this subset yields no pattern, and InputError
  /// for a fault in the data or the options.
  Dataset load(const RowSubset& subset, const AnalysisOptions& options);

  /// Returns the columns that place, part or size the points, and so are no marks.
  [[nodiscard]] const std::set<std::size_t>& reserved_columns() const { return reserved_; }

 private:
  [[nodiscard]] std::vector<std::size_t> chosen_rows() const;
  void read_points();
  void read_rasters(const FileReader& fetch);
  /// Checks the rasters against the subset's space, and reads their values at its points.
  void sample_rasters(const RowSubset& subset, const RawPattern& raw);
  void add_covariates(const AnalysisOptions& options, Pattern& pattern) const;
  [[nodiscard]] std::string named_system() const;
  void refuse_summaries_of_all() const;
  void find_mark_columns();
  void drop_unjoined(std::vector<std::size_t>& rows, const std::vector<std::size_t>& by);
  void read_joined_marks();
  void add_analysis_columns(const std::vector<std::size_t>& rows, const AnalysisOptions& options, RawPattern& raw);
  std::vector<double> sizes_at(const std::vector<std::size_t>& rows, const std::string& name);
  [[nodiscard]] ReadingDoubts doubts_about_summaries(const std::vector<std::size_t>& rows, const RawPattern& raw) const;
  void require_some_coordinates(const std::vector<Point>& points) const;
  [[nodiscard]] ReadingDoubts doubts_about_mark_columns(const std::vector<std::size_t>& rows, const RawPattern& raw,
                                                        bool doubts_meaning) const;
  [[nodiscard]] ReadingDoubts doubts_about_places(const Dataset& dataset) const;

  const Table& table_;
  Selection selection_;
  RegionReader regions_;
  ReadingDoubts doubts_;  ///< These doubts concern the whole table, and every dataset starts with them.
  Coordinates coordinates_;
  std::optional<TableValues> z_;
  std::vector<RasterCovariate> rasters_;
  std::unique_ptr<RasterColumns> raster_columns_ = std::make_unique<RasterColumns>();
  std::vector<TableValues> marks_;
  std::vector<TableValues> against_;
  std::set<std::size_t> taken_;  ///< These columns are in use, as coordinates, labels or marks.
  /// These are the taken columns apart from those that only a wildcard has made marks, which may still label plots.
  std::set<std::size_t> named_;
  std::set<std::size_t> reserved_;
  std::optional<MarkTotals> totals_;  ///< These are computed when they are first needed.
  Labels conditions_;                 ///< These are the conditions of equality in `where`.
  std::vector<RowSubset> subsets_;
  /// For the name of each subset, this has the number of its rows that the matrix of marks lacks.
  std::map<std::string, std::size_t> unjoined_counts_;
  std::vector<Point> points_;     ///< Each row of the table has its point here, as it was measured.
  std::vector<Point> projected_;  ///< This is empty unless the points are projected.
};

}  // namespace marklab
