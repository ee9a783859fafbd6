// A libFuzzer target that feeds the same bytes to the readers of tables, spaces, marks, curves and studies. Each reader
// must succeed or throw InputError. A crash or any other exception is a fault.

#include <cstdint>
#include <cstdlib>

#include "core/base/error.hpp"
#include "io/formats/gzip.hpp"
#include "io/matrix/join.hpp"
#include "io/matrix/matrix_table.hpp"
#include "io/patterns/curve_table.hpp"
#include "io/patterns/pattern_source.hpp"
#include "studies/study_file/study.hpp"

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

void read_as_table(const File& file) {
  const Table table(file);
  const auto rows = table.all_rows();
  for (std::size_t column = 0; column < std::min<std::size_t>(table.columns().size(), 6); ++column) {
    attempt([&] { static_cast<void>(TableValues(table, column).marks(rows, false)); });
  }
  const auto load = [&](const Selection& selection) {
    PatternSource source(table, selection);
    source.load(source.subsets()[0], {});
  };
  attempt([&] { load({.marks = {table.columns().back()}, .region = {"hull"}}); });
  attempt([&] { load({.marks = {"*"}, .where = {"x + y >= 1"}, .by = {table.columns()[0]}, .region = {"bbox"}}); });
}

void read_as_marks(const File& file) {
  Table table(File{"points", "id,x,y\na,1,2\nb,2,4\n3,5,1\n"});
  join_marks(table, read_matrix_table(file, {}, {.likely = table.columns()}), {});
  PatternSource source(table, {.marks = {"*"}, .region = {"bbox"}});
  source.load(source.subsets()[0], {});
}

void read_as_region(const File& file, const RegionOptions& options) {
  const Region region = RegionReader(options, [&](const std::string&) { return file; }).read({{"plot", "A"}});
  static_cast<void>(region.space->contains({1, 1}));
}

}  // namespace
}  // namespace marklab

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace marklab;
  const File file{"input", std::string(data, data + size)};
  // GDAL is kept from loading, because its formats have fuzzers of their own.
  setenv("MARKLAB_GDAL", "absent.so", 0);
  attempt([&] { read_as_table(file); });
  attempt([&] { read_as_region(file, {.window = "input", .repair = size % 2 == 0}); });
  attempt([&] { read_as_region(file, {.network = "input", .join_crossings = true}); });
  attempt([&] { read_as_marks(file); });
  attempt([&] { unpacked(file, 1U << 20U); });
  attempt([&] { read_curves(Table(file)); });
  attempt([&] {
    read_study({file.name, decode(file).utf8, {{"stems.csv", "x,y,kind\n0.1,0.2,oak\n0.9,0.4,ash\n0.5,0.9,oak\n"}}});
  });
  return 0;
}
