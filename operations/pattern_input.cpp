#include "operations/pattern_input.hpp"

#include <filesystem>
#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/matrix/anndata.hpp"
#include "io/matrix/join.hpp"
#include "io/matrix/matrix_market.hpp"
#include "io/matrix/matrix_table.hpp"
#include "io/patterns/pattern_source.hpp"
#include "io/tables/table_sections.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

Selection selection_of(const Request& request, bool keeps_sparse) {
  const auto not_negative = [](const std::string& text) { return parse_number(text) == 0 ? 0 : parse_positive(text); };
  std::vector<std::string> labels;
  for (const char* name : {"group", "subject", "block"}) {
    if (request.has(name)) labels.push_back(request.text(name));
  }
  RegionOptions region{request.text("window"),
                       request.text("network"),
                       request.read("window_scale", parse_positive).value_or(1),
                       request.read("snap", not_negative),
                       request.has("join_crossings"),
                       request.given.rings,
                       request.given.segments,
                       request.has("repair_window"),
                       request.text("crs"),
                       request.text("project")};
  return {request.text("x"),
          request.text("y"),
          request.text("z"),
          request.list("mark"),
          request.list("where"),
          request.list("by"),
          request.choice("outside", {"error", "drop"}) == "drop",
          std::move(region),
          request.list("against"),
          labels,
          keeps_sparse};
}

TableOptions table_options(const Request& request) {
  TableOptions options{0, request.text("encoding")};
  if (request.has("decimal")) options.decimal = request.choice("decimal", {"point", "comma"}) == "point" ? '.' : ',';
  return options;
}

/// Refuses an option that was given without what it needs. The option's default, `usual`, is always accepted.
void refuse_without(const Request& request, const char* option, const char* needed, const char* usual = nullptr) {
  if (request.has(option) && (usual == nullptr || request.text(option) != usual))
    fail("{} is for {}", spelt(option), needed);
}

MarkMatrix matrix_of(const Request& request, const Table& points) {
  const std::string path = request.text("marks_from");
  // Several columns are named alike in both tables, unless the user says otherwise.
  const auto& ids = request.list("id");
  const KeyChoice keys{request.has("marks_id") || ids.size() < 2 ? request.list("marks_id") : ids,
                       ids.empty() ? points.columns() : ids};
  if (AnnDataFile::might_be(path)) return AnnDataFile(path).named_matrix(request.text("matrix"), keys);
  refuse_without(request, "matrix", "marks in an .h5ad file", "X");
  auto matrix = read_matrix_market(path);
  if (!matrix) return read_matrix_table(read_file(path), table_options(request), keys);
  refuse_without(request, "marks_id", "a second table that has columns, and not for Matrix Market");
  return std::move(*matrix);
}

/// The table of points, with any marks that are kept apart as further columns.
Table points_of(const Request& request, const Selection& selection) {
  const std::string path = request.text("data");
  const bool has_second = request.has("marks_from") || request.given.matrix;
  if (!has_second) refuse_without(request, "id", "joining marks from a second table");
  if (!request.has("marks_from")) refuse_without(request, "marks_id", "marks from a second file");
  if (std::filesystem::is_directory(path))
    fail("{} is a folder. Give the table of points, and a folder of counts with {}", quote(path), spelt("marks_from"));
  std::optional<AnnDataFile> file;
  GivenColumns columns;
  if (AnnDataFile::might_be(path)) {
    columns = file.emplace(path).points();
    if (!request.has("x") || !request.has("y") || request.has("obsm"))
      file->add_coordinates(columns, request.text("obsm"));
  } else {
    refuse_without(request, "obsm", "points in an .h5ad file", "spatial");
    if (!request.has("marks_from")) refuse_without(request, "matrix", "marks in an .h5ad file", "X");
  }
  Table table = file ? Table(path, std::move(columns)) : table_of(request, "data", selection.wanted_columns());
  if (request.has("marks_from")) {
    join_marks(table, matrix_of(request, table), request.list("id"));
  } else if (const auto& matrix = request.given.matrix) {
    request.given.table.x ? join_in_order(table, *matrix) : join_marks(table, *matrix, request.list("id"));
  } else if (file && (file->has_matrix() || request.has("matrix"))) {
    join_in_order(table, file->matrix(request.text("matrix")));
  }
  return table;
}

}  // namespace

std::vector<Argument> input_arguments(bool needs_mark) {
  using Use = Argument::Use;
  return {
      {"data", "FILE", "Points in delimited text, a workbook, GeoJSON, a GIS file or .h5ad; - is standard input",
       Use::kRequired, Argument::Place::kPositional},
      {"mark", "COLUMN", "A column of marks, a formula of columns, or a pattern such as CD*; may be repeated",
       needs_mark ? Use::kOneOrMore : Use::kRepeated},
      {"marks_from", "FILE", "Marks in a second table, either way round, Matrix Market or .h5ad"},
      {"id", "COLUMN", "The points' names, by which those are joined [the column that has them]; may be repeated",
       Use::kRepeated},
      {"marks_id", "COLUMN", "The same in the second table [its first column, or one that both have]", Use::kRepeated},
      {"matrix", "NAME", "The matrix of an .h5ad: one of its layers, or raw [X]"},
      {"obsm", "KEY", "The coordinates of an .h5ad [spatial]"},
      {"x", "COLUMN", "The x coordinate, if its name is not plain: a column or a formula"},
      {"y", "COLUMN", "The y coordinate, likewise"},
      {"z", "COLUMN", "A third coordinate, for points in a box"},
      {"window", "WINDOW",
       "X0,X1,Y0,Y1 (and Z0,Z1), disc:X,Y,R, a polygon file, bbox or hull. A path may hold {COLUMN}"},
      {"repair_window", "", "Mend an outline that crosses itself"},
      {"network", "FILE",
       "In place of a window: lines in GeoJSON, WKT or a GIS file, or a table of segments x0,y0,x1,y1"},
      {"snap", "D", "How far a point may move to the network [a hundredth of its diagonal]"},
      {"join_crossings", "", "Join the network's lines wherever they cross or touch"},
      {"window_scale", "F", "Multiply the coordinates of the window or network"},
      {"crs", "CODE", "The reference system of files that name none; none says that all are flat"},
      {"project", "auto|CODE", "Project the points, and the window or network, to metres"},
      {"where", "COLUMN=VALUE", "Keep these rows; also !=, <, <=, > and >=; may be repeated", Use::kRepeated},
      {"by", "COLUMN", "One analysis for each value; may be repeated", Use::kRepeated},
      {"outside", "ACTION", "For points outside the window: error, drop [error]"},
      {"decimal", "MARK", "point or comma, where numbers such as 1,250 leave doubt"},
      {"encoding", "NAME", "The code page of text that is not Unicode [CP1252]"},
      {"sheet", "NAME", "The workbook's sheet, or a GIS file's layer [the first with these columns]"},
      {"table", "N", "One of several tables in the file"},
      {"seed", "S", "The random seed [1]"},
      threads_argument()};
}

std::uint64_t seed_of(const Request& request) { return request.whole("seed", 0, ~std::uint64_t{0}).value_or(1); }

AnalysisOptions settings_for_data(const Request& request) {
  const GivenColumns& given = request.given.table;
  AnalysisOptions settings = request.settings();
  IntensityMethod& method = settings.intensity.method;
  if (given.intensity && !request.has("intensity")) method = IntensityMethod::kKnown;
  if (given.strata && !request.has("null_model")) set_option(settings, "null_model", "within:groups");
  if (given.intensity && (method == IntensityMethod::kKernel || method == IntensityMethod::kVoronoi)) {
    fail("intensity: give either kernel, voronoi, or its values at the points");
  }
  if (given.strata && !settings.null_model.model->needs_strata)
    fail("null_model: to shuffle within groups, give groups and no other null model");
  return settings;
}

Table table_of(const Request& request, const std::string& argument, const std::vector<std::string>& wanted) {
  if (!request.given.table.columns.empty())
    return {request.given.table.x ? "the pattern" : "the table", request.given.table};
  TableOptions options = table_options(request);
  options.sheet = request.text("sheet");
  options.table = request.whole("table", 1, kMostTables).value_or(0);
  options.wanted = wanted;
  return Table(read_file(request.text(argument)), options);
}

std::vector<std::string> for_each_dataset(const Request& request, const AnalysisOptions& settings, Printout& printout,
                                          const std::function<void(Dataset)>& use,
                                          const std::function<void(const Table&)>& look, bool keeps_sparse) {
  const Selection selection = selection_of(request, keeps_sparse);
  const Table table = points_of(request, selection);
  if (look) look(table);
  PatternSource source(table, selection);
  const auto load = [&](const RowSubset& group) { return source.load(group, settings); };
  if (!request.has("by")) {
    Dataset data = load(source.subsets()[0]);
    if (data.pattern.points.size() < 2) request.warn(describe(data.doubts));  // They may say why.
    !request.given.table.columns.empty() ? use(std::move(data)) : at_place(table.name(), [&] { use(std::move(data)); });
    return {};
  }

  // Every group is read before any is analysed, so that a fault in the last does not waste the work on the first.
  std::vector<std::string> failures;
  const auto attempt = [&](const std::string& group, const std::function<void()>& work) {
    try {
      work();
    } catch (const Untestable& error) {
      printout.add_failure(group, error.what());
      failures.push_back(fmt::format("{} was not analysed: {}", group, error.what()));
    } catch (const InputError& error) {
      fail("{}: {}", printable(group), error.what());
    }
  };
  std::vector<Dataset> datasets;
  for (const RowSubset& group : source.subsets()) attempt(group.name(), [&] { datasets.push_back(load(group)); });
  for (const Dataset& data : datasets) attempt(data.subset, [&] { use(data); });
  if (failures.size() == source.subsets().size())
    fail("{}: no value of {} gives a pattern that can be analysed. {}", table.name(), quote(join(selection.by)),
         printable(failures[0]));
  return failures;
}

}  // namespace marklab
