#include "operations/pattern_options.hpp"

#include <cctype>

#include "io/tables/table_sections.hpp"

namespace marklab {
namespace {

RegionOptions parse_region(const Request& request) {
  RegionOptions region;
  region.window = request.text("window");
  region.network = request.text("network");
  region.scale = request.read("window_scale", parse_positive).value_or(1);
  region.snap = request.read("snap", parse_not_negative);
  region.join_crossings = request.has("join_crossings");
  region.rings = request.given.rings;
  region.segments = request.given.segments;
  region.repair = request.has("repair_window");
  region.crs = request.text("crs");
  region.project = request.text("project");
  region.encoding = request.text("encoding");
  return region;
}

/// Whether a text has the name as a whole word.
bool mentions(std::string_view text, const std::string& name) {
  const auto is_in_word = [&](std::size_t k) {
    return k < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[k])) != 0 || text[k] == '_' || text[k] == '.');
  };
  for (std::size_t k = text.find(name); k != std::string_view::npos; k = text.find(name, k + 1)) {
    if (!is_in_word(k - 1) && !is_in_word(k + name.size())) return true;
  }
  return false;
}

std::vector<std::pair<std::string, std::string>> parse_covariates(const Request& request) {
  std::string uses;
  for (const char* option : {"mark", "against", "intensity", "null_model"}) uses += " " + join(request.list(option));
  std::vector<std::pair<std::string, std::string>> covariates;
  for (const std::string& text : request.list("covariate")) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0 || equals + 1 == text.size())
      fail("{}: {} should be a name and a raster, as in elev=elevation.tif", spelt("covariate"), quote(text));
    const std::string& name = covariates.emplace_back(text.substr(0, equals), text.substr(equals + 1)).first;
    for (const char* option : {"where", "by"})
      for (const std::string& choice : request.list(option)) {
        if (mentions(choice.substr(0, choice.find('=')), name))
          fail(
              "{} chooses rows by their columns, and cannot use the raster {}. To analyse a part of the raster, give "
              "that part's outline as {}",
              spelt(option), quote(name), spelt("window"));
      }
    if (!mentions(uses, name))
      request.host.warn(
          fmt::format("The covariate {} has no effect, because nothing uses it. To fit the intensity to it, use {}.",
                      quote(name), spelt("intensity", "model:" + name)));
  }
  return covariates;
}

Selection parse_selection(const Request& request) {
  return {.x = request.text("x"),
          .y = request.text("y"),
          .z = request.text("z"),
          .marks = request.list("mark"),
          .where = request.list("where"),
          .by = request.list("by"),
          .drop_outside = request.choice("outside", {"error", "drop"}) == "drop",
          .region = parse_region(request),
          .against = request.list("against"),
          .covariates = parse_covariates(request)};
}

/// To give the intensity's values, or the points' zones, is how a library's caller sets those two options.
AnalysisOptions parse_analysis(const Request& request) {
  const GivenColumns& given = request.given.table;
  AnalysisOptions options = request.analysis_options();
  IntensityMethod& method = options.intensity.method;
  if (given.intensity && !request.has("intensity")) method = IntensityMethod::kKnown;
  if (given.zones && !request.has("null_model")) set_option(options, "null_model", "within:groups");
  if (given.intensity && method != IntensityMethod::kKnown && method != IntensityMethod::kColumn)
    fail("intensity: give either kernel, voronoi, or its values at the points");
  const NullModel& null = *options.null_model.model;
  if (given.zones && (!null.needs_zones || null.matches_sizes))
    fail("null_model: to shuffle within groups, give groups and no other null model");
  return options;
}

std::vector<Argument> row_arguments() {
  return in_section(
      Argument::Section::kRows,
      {{"x", "COLUMN",
        "The x coordinate, as a column or a formula. It is needed only if marklab cannot tell it from the headings."},
       {"y", "COLUMN", "The y coordinate, as a column or a formula."},
       {"z", "COLUMN", "A third coordinate, for points in three dimensions."},
       {.name = "where",
        .value = "COLUMN=VALUE",
        .help = "Keep only the rows that meet this condition. In place of = it may have !=, <, <=, > or >=.",
        .use = Argument::Use::kRepeated},
       {.name = "by",
        .value = "COLUMN",
        .help =
            "Analyse the rows with each value of this column as a pattern of their own, such as each plot or image.",
        .use = Argument::Use::kRepeated},
       choice_argument("outside", "What to do with points outside the window: stop with an error, or drop them.",
                       {"error", "drop"}),
       {.name = "covariate",
        .value = "NAME=FILE",
        .help = "Give a name to a raster, such as a map of elevation, so that formulas can use it. The raster is an "
                "ASCII grid or a GeoTIFF.",
        .use = Argument::Use::kRepeated}});
}

std::vector<Argument> marks_file_arguments() {
  return in_section(
      Argument::Section::kMarksFile,
      {{"marks_from", "FILE",
        "Read the marks from a second file: a table with the points in its rows or in its columns, a Matrix Market "
        "file, 10x's .h5 or an .h5ad."},
       {.name = "id",
        .value = "COLUMN",
        .help = "The column of the points' names, by which the two files are joined.",
        .by_default = "the column whose values match the names in the second file",
        .use = Argument::Use::kRepeated},
       {.name = "marks_id",
        .value = "COLUMN",
        .help = "The column of the points' names in the second file.",
        .by_default = "its first column, or a column that both files have",
        .use = Argument::Use::kRepeated},
       {"matrix", "NAME", "The matrix of an AnnData that holds the marks: X, raw, or the name of a layer.", "X"},
       {"mark_names", "COLUMN",
        "The column of an AnnData's var that names the marks, such as a column of gene symbols.", "the index of var"},
       {"obsm", "KEY", "The entry of an AnnData's obsm that holds the coordinates.", "spatial"}});
}

std::vector<Argument> space_arguments() {
  return in_section(
      Argument::Section::kSpace,
      {{"window", "WINDOW",
        "The region in which you looked for points. Give a rectangle X0,X1,Y0,Y1, a box X0,X1,Y0,Y1,Z0,Z1, a disc as "
        "disc:X,Y,RADIUS, or a file with a polygon. If you do not know the region, bbox takes the points' bounding "
        "box, and hull their convex hull. When the rows are split by a column, {COLUMN} in the file's name gives each "
        "pattern its own window."},
       {"repair_window", "", "Mend an outline that crosses itself."},
       {"window_scale", "NUMBER",
        "Multiply the coordinates of the window or network by this number, if their unit is not that of the points."},
       {"network", "FILE",
        "The lines on which the points lie, in place of a window. Give GeoJSON, WKT, a GIS file, or a table of "
        "segments with the columns x0, y0, x1 and y1."},
       {"snap", "NUMBER", "The farthest that a point may be moved to put it on the network.",
        "a hundredth of the network's diagonal"},
       {"join_crossings", "", "Join the network's lines wherever they cross or touch."},
       {"crs", "CODE",
        "The coordinate reference system of files that do not name one, such as EPSG:4326. The value none says that "
        "all coordinates are already flat."},
       {"project", "CODE",
        "Project the points and the window or network to metres. Give a reference system, or auto to let marklab "
        "choose one."}});
}

std::vector<Argument> file_arguments() {
  return in_section(
      Argument::Section::kFile,
      {{.name = "decimal",
        .value = "NAME",
        .help = "The decimal separator. It is needed only if numbers such as 1,250 can be read in two ways.",
        .choices = {"point", "comma"}},
       {"encoding", "NAME", "The character encoding of text that is not Unicode.", "CP1252"},
       {"sheet", "NAME", "The sheet of a workbook, or the layer of a GIS file.",
        "the first that has the columns which are needed"},
       {"table", "N", "The number of the table to read, if a file holds several."}});
}

}  // namespace

std::vector<Argument> input_arguments(bool needs_mark) {
  std::vector<Argument> arguments{{.name = "data",
                                   .value = "FILE",
                                   .help = "The file of points: a table in text, a workbook, GeoJSON, a GIS file or an "
                                           "AnnData (.h5ad). The name - stands for standard input.",
                                   .use = Argument::Use::kRequired,
                                   .place = Argument::Place::kPositional},
                                  {.name = "mark",
                                   .value = "COLUMN",
                                   .help = "The mark, which is the value that each point carries. Give a column, a "
                                           "formula of columns such as log(dbh), or a pattern of names such as CD*.",
                                   .use = needs_mark ? Argument::Use::kOneOrMore : Argument::Use::kRepeated}};
  for (const auto& more : {row_arguments(), marks_file_arguments(), space_arguments(), file_arguments()})
    arguments.insert(arguments.end(), more.begin(), more.end());
  arguments.push_back({.name = "seed",
                       .value = "N",
                       .help = "The seed of the random numbers. The same seed gives the same result.",
                       .by_default = "1",
                       .section = Argument::Section::kOutput});
  arguments.push_back(threads_argument());
  return arguments;
}

TableSource parse_table_source(const Request& request, const std::string& argument) {
  TableSource source{&request.given, request.text(argument)};
  TableOptions& options = source.options;
  if (request.has("decimal")) options.decimal = request.choice("decimal", {"point", "comma"}) == "point" ? '.' : ',';
  options.encoding = request.text("encoding");
  options.sheet = request.text("sheet");
  options.table = request.whole("table", 1, kMostTables).value_or(0);
  return source;
}

PatternOptions parse_pattern_options(const Request& request, const std::vector<Format>& formats) {
  PatternOptions options;
  options.analysis = parse_analysis(request);
  options.seed = request.seed().value_or(options.seed);
  options.output = {.format = request.format(formats), .has_subsets = request.has("by"), .full = request.has("full")};
  options.report = ReportOutput(request, "report");
  options.data.table = parse_table_source(request, "data");
  options.data.obsm = request.text("obsm");
  options.data.marks = {request.text("marks_from"), request.list("id"), request.list("marks_id"),
                        request.text("matrix"), request.text("mark_names")};
  options.data.selection = parse_selection(request);
  const NullChoice& null = options.analysis.null_model;
  if (null.model->matches_sizes) options.data.selection.size = null.column;
  return options;
}

}  // namespace marklab
