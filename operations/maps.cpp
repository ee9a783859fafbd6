// The command maps: maps the intensity, and the marks' smoothed mean and variance.

#include <filesystem>
#include <utility>

#include "inference/analysis.hpp"
#include "inference/plan/resolve.hpp"
#include "io/files.hpp"
#include "operations/printout.hpp"
#include "present/data/result_tables.hpp"

namespace marklab {
namespace {

const std::vector kMapsFormats{Format::kCsv, Format::kAsciiGrid, Format::kJson};

/// A square grid of this side has four million cells, and its CSV file hundreds of megabytes.
constexpr std::size_t kMostMapCells = 2048;

enum class MapLayer { kIntensity, kMean, kVariance };
constexpr auto value_names(MapLayer) { return std::array{"intensity", "mean", "variance"}; }

struct MapsOptions : PatternOptions {
  bool on_grid = true;
  std::optional<std::size_t> cells;
  MapLayer layer = MapLayer::kIntensity;
  std::string out;
};

MapsOptions parse_maps(const Request& request) {
  MapsOptions options{parse_pattern_options(request, kMapsFormats)};
  options.on_grid = request.choice("at", {"grid", "points"}) == "grid";
  options.cells = request.whole("cells", 1, kMostMapCells);
  options.layer = value_named<MapLayer>(request.choice("layer", names_of<MapLayer>()));
  options.out = request.text("out");
  Format& format = options.output.format;
  for (const Format each : kMapsFormats) {
    if (!request.has("format") && options.out.ends_with("." + name_of(each))) format = each;
  }

  if (std::filesystem::is_regular_file(options.out) && !request.has("force"))
    fail("{} exists. Choose another name, or replace it with {}", options.out, spelt("force", "true"));
  if (format == Format::kAsciiGrid && (!options.on_grid || options.output.has_subsets))
    fail("an ASCII grid holds one grid, so it cannot go with {} or {}", spelt("at", "points"), spelt("by"));
  if (options.on_grid && options.analysis.intensity.method == IntensityMethod::kColumn)
    fail("a given intensity is mapped only at the points. Add {}", spelt("at", "points"));
  if (options.layer != MapLayer::kIntensity && format != Format::kAsciiGrid)
    request.host.warn(describe_unused("layer", "it is for an ASCII grid, and the other formats hold every layer"));
  if (options.cells && !options.on_grid) request.host.warn(describe_unused("cells", "a map at the points has no grid"));
  return options;
}

std::string layer_as_grid(const Maps& maps, MapLayer layer) {
  if (!maps.grid) fail("an ASCII grid is for a window in the plane. Use csv or json");
  if (layer == MapLayer::kIntensity) return ascii_grid(*maps.grid, maps.intensity);
  if (maps.marks.size() != 1) fail("{} needs exactly one mark that holds numbers", spelt("layer", name_of(layer)));
  return ascii_grid(*maps.grid, layer == MapLayer::kMean ? maps.marks[0].mean : maps.marks[0].variance);
}

Reply perform_maps(const MapsOptions& options, const Host& host) {
  std::string grid;
  Printout printout = analyse_each_dataset(options, host, [&](Dataset data) {
    const Plan plan = resolve(options.analysis, options.on_grid ? Purpose::kMapOnGrid : Purpose::kMapAtPoints,
                              shape_of(data.pattern));
    Result result = map_pattern(data.pattern, plan, Seed(options.seed), options.cells);
    if (options.output.format == Format::kAsciiGrid) grid = layer_as_grid(result.maps, options.layer);
    return PatternResult{std::move(result), std::move(data)};
  });

  Reply reply = printout.reply();
  if (!grid.empty()) reply.text = std::move(grid);
  if (!options.out.empty()) replace_file(options.out, std::exchange(reply.text, ""));
  return reply;
}

}  // namespace

Operation maps_operation() {
  using Topic = OptionSpec::Topic;
  Operation operation{.name = "maps",
                      .summary = "Map the density of the points, and the marks' local mean and variance",
                      .description =
                          "The maps are smoothed with the kernel that estimates the intensity. They show whether the "
                          "points or the marks have a trend.",
                      .run = parsed_by(parse_maps, perform_maps)};
  operation.examples = {{"Write the trees' mean diameter as a grid for a GIS",
                         "marklab maps configs/stems.csv --mark dbh --window 0,100,0,80 --layer mean --out mean.asc"},
                        {"Save the intensity at each tree",
                         "marklab maps configs/stems.csv --window 0,100,0,80 --at points > intensity.csv"}};
  operation.common_options = {"mark", "window"};
  operation.add(input_arguments(false));
  operation.add(
      {format_argument(kMapsFormats),
       choice_argument("at", "Where the maps are computed: on a grid, or at the points.", {"grid", "points"}),
       {"cells", "N", "The number of the grid's cells along its longer side.", "128"},
       choice_argument("layer", "The one map that an ASCII grid (the format asc) holds.", names_of<MapLayer>()),
       {"out", "FILE",
        "Write the maps to this file, and not to standard output. The file's ending chooses the format."},
       force_argument()});
  operation.add_options({Topic::kIntensity});
  return operation;
}

}  // namespace marklab
