#include <filesystem>
#include <utility>

#include "core/base/error.hpp"
#include "inference/analysis.hpp"
#include "io/files.hpp"
#include "operations/pattern_input.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/doubts.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kMapsFormats{"csv", "asc", "json"};

const std::vector<double>& layer_of(const Maps& maps, const std::string& layer) {
  if (layer == "intensity") return maps.intensity;
  if (maps.marks.size() != 1) fail("{} needs exactly one mark that holds numbers", spelt("layer", layer));
  return layer == "mean" ? maps.marks[0].mean : maps.marks[0].variance;
}

Reply perform_maps(const Request& request) {
  const AnalysisOptions settings = settings_for_data(request);
  const std::string out = request.text("out");
  if (std::filesystem::is_regular_file(out) && !request.has("force"))
    fail("{} exists. Choose another name, or replace it with {}", out, spelt("force", "true"));
  const bool on_grid = request.choice("at", {"grid", "points"}) == "grid";
  const std::string layer = request.choice("layer", {"intensity", "mean", "variance"});
  const auto cells = request.whole("cells", 1, 2048);
  std::string format = request.choice("format", kMapsFormats);
  for (const std::string& each : kMapsFormats) {
    if (!request.has("format") && out.ends_with("." + each)) format = each;
  }
  Printout printout(request, format, request.has("by"));
  if (printout.format() == "asc" && (!on_grid || request.has("by")))
    fail("an ASCII grid holds one grid, so it cannot go with {} or {}", spelt("at", "points"), spelt("by"));
  if (on_grid && settings.intensity.method == IntensityMethod::kColumn)
    fail("a column gives the intensity only at the points. Add {}", spelt("at", "points"));
  if (layer != "intensity" && format != "asc")
    request.warn({describe_idle("layer", "it is for an ASCII grid, and the other formats hold every layer")});
  if (cells && !on_grid) request.warn({describe_idle("cells", "a map at the points has no grid")});
  for_each_dataset(request, settings, printout, [&](const Dataset& data) {
    const Plan plan = resolve(settings, on_grid ? Purpose::kMapOnGrid : Purpose::kMapAtPoints, shape_of(data.pattern));

    if (format == "asc" && !data.pattern.space->map_places(cells).raster)
      fail("an ASCII grid is for a window in the plane. Use csv or json");
    const PatternResult result{map_pattern(data.pattern, plan, Seed(seed_of(request)), cells), data};
    const Maps& maps = result.maps;
    printout.warn(warnings_of(result), data.subset);
    printout.add(
        data.subset, [maps] { return map_rows(maps); },
        [&] { return format == "json" ? maps_json(data, maps) : ascii_grid(*maps.grid, layer_of(maps, layer)); });
  });
  Reply reply = printout.reply();
  if (!out.empty()) replace_file(out, std::exchange(reply.text, ""));
  return reply;
}

}  // namespace

Operation maps_operation() {
  return Operation{"maps", "Map the intensity, and the marks' smoothed mean and variance", input_arguments(false),
                   perform_maps}
      .with({format_argument(kMapsFormats),
             {"at", "PLACES", "grid, points [grid]"},
             {"cells", "N", "The grid's cells along its longer side [128]"},
             {"layer", "LAYER", "What an ASCII grid (asc) holds: intensity, mean, variance [intensity]"},
             {"out", "FILE", "Write here, not to standard output"},
             force_argument()})
      .with_options({OptionSpec::Topic::kIntensity});
}

}  // namespace marklab
