// Any bytes must give a table or a window, or else an input error.

#include <cstdint>

#include "core/base/error.hpp"
#include "io/read/pattern_table.hpp"
#include "io/read/window_file.hpp"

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
    attempt([&] { read_marks(table, column, rows, false); });
  }
  load_dataset(table, rows, {.marks = {table.columns().back()}, .window_rule = "hull"}, {});
}

}  // namespace
}  // namespace marklab

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace marklab;
  const File file{"input", std::string(data, data + size)};
  attempt([&] { read_as_table(file); });
  attempt([&] { static_cast<void>(read_window(file).contains({1, 1})); });
  return 0;
}
