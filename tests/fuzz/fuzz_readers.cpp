// A libFuzzer target that feeds the same bytes to the readers of tables, spaces, rasters, marks, curves and studies.
// Each reader must succeed or throw InputError. A crash or any other exception is a fault.
//
// The readers that need a path get files in a temporary folder. An input that starts with "HDF5" is a recipe for such a
// file. One that starts with "%%" is a Matrix Market file, its features and its barcodes, with form feeds between.

#include <cstdint>
#include <cstdlib>

#include "core/base/error.hpp"
#include "inference/pooled/pooled_screen.hpp"
#include "io/formats/gzip.hpp"
#include "io/formats/scratch_folder.hpp"
#include "io/formats/shapefile.hpp"
#include "io/formats/write_ahead_log.hpp"
#include "io/geometry/raster_covariate.hpp"
#include "io/matrix/anndata.hpp"
#include "io/matrix/join.hpp"
#include "io/matrix/matrix_market.hpp"
#include "io/matrix/matrix_table.hpp"
#include "io/matrix/tenx_matrix.hpp"
#include "io/patterns/curve_table.hpp"
#include "io/patterns/inspection.hpp"
#include "io/patterns/pattern_source.hpp"
#include "io/patterns/slide_data.hpp"
#include "present/words/inspection.hpp"
#include "studies/study_file/study.hpp"
#include "tests/fuzz/hdf5_recipe.hpp"

namespace marklab {
namespace {

template <class Read>
void attempt(const Read& read) {
  try {
    read();
  } catch (const InputError&) {
    return;
  }
}

void screen_all_marks(const Table& table) {
  PatternSource source(table, {.region = {"bbox"}, .reads_marks = false});
  const SlideData data = read_slide(table, {source.load(source.subsets()[0], {})}, source.reserved_columns(), {});
  screen_slide(data.slide, {.shuffles = 2});
}

void read_as_points(const Table& table) {
  inspection_text(inspect_table(table, {}), "");
  const auto rows = table.all_rows();
  for (std::size_t column = 0; column < std::min<std::size_t>(table.columns().size(), 6); ++column) {
    attempt([&] { static_cast<void>(TableValues(table, column).marks(rows, false)); });
  }
  const auto load = [&](const Selection& selection) {
    PatternSource source(table, selection);
    source.load(source.subsets()[0], {});
  };
  attempt([&] { screen_all_marks(table); });
  attempt([&] { load({.marks = {table.columns().back()}, .region = {"hull"}}); });
  attempt([&] { load({.marks = {"*"}, .where = {"x + y >= 1"}, .by = {table.columns()[0]}, .region = {"bbox"}}); });
}

void join_and_load(MarkMatrix matrix) {
  Table table(File{"points", "id,x,y\na,1,2\nb,2,4\n3,5,1\n"});
  join_marks(table, std::move(matrix), {});
  attempt([&] { screen_all_marks(table); });
  PatternSource source(table, {.marks = {"*"}, .region = {"bbox"}});
  source.load(source.subsets()[0], {});
}

void read_as_matrix_market(const File& file) {
  auto parts = split(file.bytes, '\f');
  parts.resize(3);
  ScratchFolder folder;
  folder.write("features.tsv", parts[1]);
  folder.write("barcodes.tsv", parts[2]);
  if (const auto matrix = read_matrix_market(folder.write("matrix.mtx", parts[0]))) {
    inspect_matrix(*matrix, "");
    join_and_load(*matrix);
  }
}

void read_as_hdf5(const File& recipe) {
  ScratchFolder folder;
  const std::string path = folder.write("data.h5", "");
  Hdf5Recipe::write(path, recipe.bytes);
  if (const auto matrix = read_tenx_matrix(path)) {
    inspect_matrix(*matrix, "");
    return join_and_load(*matrix);
  }
  const AnnDataFile file(path);
  attempt([&] { join_and_load(file.named_matrix("", "", {.likely = {"id"}})); });
  GivenColumns columns = file.points();
  file.add_coordinates(columns, "");
  Table table(path, std::move(columns));
  attempt([&] { join_in_order(table, file.matrix(recipe.bytes.size() % 4 == 0 ? "raw" : "")); });
  read_as_points(table);
}

void read_as_region(const File& file, const RegionOptions& options) {
  const Region region = RegionReader(options, [&](const std::string&) { return file; }).read({{"plot", "A"}});
  static_cast<void>(region.space->contains({1, 1}));
}

void read_as_raster(const File& file) {
  const RasterCovariate raster("elev", "input.asc", [&](const std::string& path) {
    return path.ends_with(".prj") ? File{path, ""} : file;
  });
  raster.require_fit(*RegionReader({.window = "0,2,0,2"}, nullptr).read().space, "");
  static_cast<void>(raster.covariate().value({1, 1}));
}

}  // namespace
}  // namespace marklab

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace marklab;
  const File file{"input", std::string(data, data + size)};
  // GDAL is kept from loading, because its formats have fuzzers of their own.
  setenv("MARKLAB_GDAL", "absent.so", 0);
  attempt([&] { read_as_points(Table(file)); });
  attempt([&] { read_as_region(file, {.window = "input", .repair = size % 2 == 0}); });
  attempt([&] { read_as_region(file, {.network = "input", .join_crossings = true}); });
  attempt([&] { join_and_load(read_matrix_table(file, {}, {.likely = {"id", "x", "y"}})); });
  if (file.bytes.starts_with("%%")) attempt([&] { read_as_matrix_market(file); });
  if (file.bytes.starts_with("HDF5")) attempt([&] { read_as_hdf5(file); });
  attempt([&] { read_as_raster(file); });
  attempt([&] { shapefiles_in(file.bytes); });
  attempt([&] { with_logged_edits({"database", std::string(1024, 0)}, file.bytes, 1U << 20U); });
  attempt([&] { unpacked(file, 1U << 20U); });
  attempt([&] { read_curves(Table(file)); });
  attempt([&] {
    read_study({file.name, decode(file).utf8, {{"stems.csv", "x,y,kind\n0.1,0.2,oak\n0.9,0.4,ash\n0.5,0.9,oak\n"}}});
  });
  return 0;
}
