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

}  // namespace

std::vector<Argument> input_arguments(bool needs_mark) {
  using Use = Argument::Use;
  return {
      {"data", "FILE", "Points in delimited text, a workbook, GeoJSON, a GIS file or .h5ad; - is standard input",
       Use::kRequired, Argument::Place::kPositional},
      {"mark", "COLUMN", "A column of marks, a formula of columns, or a pattern such as CD*; may be repeated",
       needs_mark ? Use::kOneOrMore : Use::kRepeated},
      {"marks_from", "FILE", "Marks in a second table, either way round, Matrix Market, 10x's .h5 or .h5ad"},
      {"id", "COLUMN", "The points' names, by which those are joined [the column that has them]; may be repeated",
       Use::kRepeated},
      {"marks_id", "COLUMN", "The same in the second table [its first column, or one that both have]", Use::kRepeated},
      {"matrix", "NAME", "The matrix of an .h5ad: one of its layers, or raw [X]"},
      {"mark_names", "COLUMN", "The column of an .h5ad's var that names the marks, such as gene symbols [its index]"},
      {"obsm", "KEY", "The coordinates of an .h5ad [spatial]"},
      {"x", "COLUMN", "The x coordinate, if its name is not plain: a column or a formula"},
      {"y", "COLUMN", "The y coordinate, likewise"},
      {"z", "COLUMN", "A third coordinate, for points in a box"},
      {"covariate", "NAME=FILE", "A raster for formulas to use: an ASCII grid or a GeoTIFF; may be repeated",
       Use::kRepeated},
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
