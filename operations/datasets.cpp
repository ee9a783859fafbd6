#include "operations/datasets.hpp"

#include <filesystem>

#include "inference/plan/refusals.hpp"
#include "io/matrix/anndata.hpp"
#include "io/matrix/join.hpp"
#include "io/matrix/matrix_market.hpp"
#include "io/matrix/matrix_table.hpp"
#include "io/matrix/tenx_matrix.hpp"
#include "present/words/doubts.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

void refuse_if(bool is_given, const char* option, const char* what_it_needs) {
  if (is_given) fail("{} is for {}", spelt(option), what_it_needs);
}

/// Refuses the options that need an .h5ad file where there is none. The default matrix, X, may always be named.
void refuse_matrix_option(const MarksSource& marks) {
  refuse_if(!marks.names.empty(), "mark_names", "marks in an .h5ad file, whose var has columns");
  refuse_if(!marks.matrix.empty() && marks.matrix != "X", "matrix", "marks in an .h5ad file");
}

MarkMatrix read_marks(const DataOptions& options, const Table& points) {
  const MarksSource& marks = options.marks;
  // Several columns are named alike in both tables, unless the user says otherwise.
  const auto& known = points.recognised();
  const KeyChoice keys{!marks.mark_ids.empty() || marks.point_ids.size() < 2 ? marks.mark_ids : marks.point_ids,
                       marks.point_ids.empty() ? points.columns() : marks.point_ids,
                       known && marks.point_ids.empty() ? known->known->ids : std::vector<std::string>()};
  const bool is_hdf5 = is_hdf5_file(marks.path);
  auto matrix = is_hdf5 ? read_tenx_matrix(marks.path) : read_matrix_market(marks.path);
  if (!matrix && is_hdf5) return AnnDataFile(marks.path).named_matrix(marks.matrix, marks.names, keys);
  refuse_matrix_option(marks);
  if (!matrix)
    return read_matrix_table(read_file(marks.path), {options.table.options.decimal, options.table.options.encoding},
                             keys);
  refuse_if(!marks.mark_ids.empty(), "marks_id", "a second table that has columns, and not for a matrix of counts");
  return std::move(*matrix);
}

/// Runs `work`, and puts `place` before the message of any InputError. An error in the options is not about any one
/// table or subset, so it is passed on unchanged.
void naming_in_errors(const std::string& place, const std::function<void()>& work) {
  try {
    work();
  } catch (const OptionError&) {
    throw;
  } catch (const InputError& error) {
    fail("{}: {}", place, error.what());
  }
}

}  // namespace

Table read_table(const TableSource& source, const Selection& selection) {
  const GivenColumns& given = source.given->table;
  if (!given.columns.empty()) return {given.x ? "the pattern" : "the table", given};
  return Table(read_file(source.path), selection.guiding(source.options));
}

Table read_points(const DataOptions& options) {
  const auto& [source, obsm, marks, selection] = options;
  const auto& given_matrix = source.given->matrix;
  const bool has_marks_file = !marks.path.empty();
  refuse_if(!marks.point_ids.empty() && !has_marks_file && !given_matrix, "id", "joining marks from a second table");
  refuse_if(!marks.mark_ids.empty() && !has_marks_file, "marks_id", "marks from a second file");
  if (std::filesystem::is_directory(source.path))
    fail("{} is a folder. Give the table of points, and a folder of counts with {}", quote(source.path),
         spelt("marks_from"));

  std::optional<AnnDataFile> file;
  GivenColumns columns;
  if (is_hdf5_file(source.path)) {
    if (read_tenx_matrix(source.path))
      fail("{} is a 10x matrix, which has no coordinates. Give the table of cells or spots as the data, and {}",
           source.path, spelt("marks_from", source.path));
    columns = file.emplace(source.path).points();
    if (selection.x.empty() || selection.y.empty() || !obsm.empty()) file->add_coordinates(columns, obsm);
  } else {
    refuse_if(!obsm.empty() && obsm != "spatial", "obsm", "points in an .h5ad file");
    if (!has_marks_file) refuse_matrix_option(marks);
  }
  Table table = file ? Table(source.path, std::move(columns)) : read_table(source, selection);

  if (has_marks_file) {
    join_marks(table, read_marks(options, table), marks.point_ids);
  } else if (given_matrix) {
    join_marks(table, *given_matrix, marks.point_ids);
  } else if (file && (file->has_matrix() || !marks.matrix.empty() || !marks.names.empty())) {
    join_in_order(table, file->matrix(marks.matrix, marks.names));
  }
  return table;
}

void for_each_dataset(const Table& table, const PatternOptions& options, const Host& host,
                      const std::function<void(Dataset)>& use,
                      const std::function<void(const SubsetFailure&)>& pass_over) {
  PatternSource source(table, options.data.selection);
  for_each_dataset(table, source, options, host, use, pass_over);
}

void for_each_dataset(const Table& table, PatternSource& source, const PatternOptions& options, const Host& host,
                      const std::function<void(Dataset)>& use,
                      const std::function<void(const SubsetFailure&)>& pass_over) {
  const Selection& selection = options.data.selection;
  if (selection.by.empty()) {
    Dataset data = source.load(source.subsets()[0], options.analysis);
    // The doubts may say where the points went.
    if (data.pattern.points.size() < 2) host.warn_all(describe(data.doubts));
    const bool is_in_memory = !options.data.table.given->table.columns.empty();
    return is_in_memory ? use(std::move(data)) : naming_in_errors(table.name(), [&] { use(std::move(data)); });
  }

  std::vector<SubsetFailure> failures;
  const auto attempt = [&](const std::string& subset, const std::string& note, const std::function<void()>& work) {
    naming_in_errors(printable(subset), [&] {
      try {
        work();
      } catch (const Untestable& error) {
        pass_over(failures.emplace_back(SubsetFailure{subset, error.what() + note}));
      }
    });
  };
  // Every subset is read before any is analysed, so that a fault in the last does not waste the work on the first.
  std::vector<Dataset> datasets;
  for (const RowSubset& subset : source.subsets())
    attempt(subset.name(), "", [&] { datasets.push_back(source.load(subset, options.analysis)); });
  // The warnings of a subset that fails are never shown, so its reason must tell of the rows that were dropped.
  for (Dataset& data : datasets)
    attempt(std::string(data.subset), note_on_dropped_rows(data), [&] { use(std::move(data)); });
  if (failures.size() == source.subsets().size())
    fail("{}: no value of {} gives a pattern that can be analysed. {}", table.name(), quote(join(selection.by)),
         printable(describe(failures[0])));
}

}  // namespace marklab
