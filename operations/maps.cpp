#include <filesystem>

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"
#include "operations/pattern_input.hpp"
#include "studies/store/files.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"csv", "asc", "json"};

const std::vector<double>& layer_of(const Maps& maps, const std::string& layer) {
  if (layer == "intensity") return maps.intensity;
  if (maps.marks.size() != 1) fail("--layer {} needs exactly one --mark that holds numbers", layer);
  return layer == "mean" ? maps.marks[0].mean : maps.marks[0].variance;
}

void run(const Invocation& invocation) {
  const Settings settings = invocation.settings();
  const std::string out = invocation.text("--out");
  if (std::filesystem::is_regular_file(out) && !invocation.has("--force"))
    fail("{} exists. Choose another name, or replace it with --force", out);
  const bool on_grid = invocation.choice("--at", {"grid", "points"}) == "grid";
  const std::string layer = invocation.choice("--layer", {"intensity", "mean", "variance"});
  const std::size_t cells = invocation.whole("--cells", 1, 2048).value_or(128);
  std::string format = invocation.choice("--format", kFormats);
  for (const std::string& each : kFormats) {
    if (!invocation.has("--format") && out.ends_with("." + each)) format = each;
  }
  Printout printout(format, invocation.has("--by"));
  if (printout.format() == "asc" && (!on_grid || invocation.has("--by")))
    fail("an ASCII grid holds one grid, so it cannot go with --at points or --by");
  if (on_grid && settings.intensity.method == IntensityMethod::kColumn)
    fail("a column gives the intensity only at the points. Add --at points");
  for_each_dataset(invocation, settings, printout, [&](const Dataset& data) {
    warn(data.notes, data.group);
    const auto places = on_grid ? std::optional(data.pattern.space->map_places(cells)) : std::nullopt;
    const Maps maps = make_maps(data.pattern, settings, places, RandomStream(seed_of(invocation)));
    if (maps.marks.size() < data.pattern.marks.size()) warn({"Only marks that hold numbers have maps."}, data.group);
    if (printout.format() == "csv") return printout.add(data.group, map_rows(maps));
    printout.add(printout.format() == "json" ? maps_json(data, maps) : ascii_grid(*maps.grid, layer_of(maps, layer)));
  });
  out.empty() ? print(printout.text()) : replace_file(out, printout.text());
}

}  // namespace

Command maps_command() {
  return Command{"maps", "Map the intensity, and the marks' smoothed mean and variance", input_arguments(false), run}
      .with({format_argument(kFormats),
             {"--at", "PLACES", "grid, points [grid]"},
             {"--cells", "N", "The grid's cells along its longer side [128]"},
             {"--layer", "LAYER", "What an ASCII grid (asc) holds: intensity, mean, variance [intensity]"},
             {"--out", "FILE", "Write here, not to standard output"},
             force_argument()})
      .with_options({Option::Topic::kIntensity});
}

}  // namespace marklab
