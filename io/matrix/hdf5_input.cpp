#include "io/matrix/hdf5_input.hpp"

#include <filesystem>
#include <fstream>

#include "core/base/text.hpp"

namespace marklab {
namespace {

using hdf5::Node;

/// A matrix is read in pieces of about this many values, or a few times as many if it is dense. Larger pieces take more
/// memory, and smaller pieces take more calls to HDF5.
constexpr std::size_t kValuesPerRead = 1U << 20U;

}  // namespace

bool is_hdf5_file(const std::string& path) {
  std::string start(4, 0);
  if (std::filesystem::is_regular_file(path)) std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "\x89HDF";
}

Node required_member(const Node& group, const std::string& name) {
  const auto found = group.find(name);
  if (!found)
    fail("it has no {}, so it is incomplete. If it is AnnData from before version 0.7, save it again with write_h5ad",
         quote(group.path_of(name)));
  if (const std::string filter = found->missing_filter(); !filter.empty())
    fail("{} is compressed with {}. Save it again with compression=\"gzip\", or none", quote(found->path()),
         quote(filter));
  return *found;
}

std::size_t list_size(const Node& list, std::size_t most) {
  const auto shape = list.shape();
  if (shape.size() != 1 || shape[0] > most) fail("{} should be a list of at most {} values", quote(list.path()), most);
  return shape[0];
}

std::vector<double> whole_list(const Node& list) { return list.numbers(0, list_size(list, kMostPoints + 1)); }

void refuse_index(const Node& list, double value) {
  fail("{} holds {}, which is out of its range. The file is damaged", quote(list.path()), value);
}

void write_dense(const Node& matrix, std::size_t points, std::size_t marks, EntryStream& stream) {
  const std::size_t step = std::max<std::size_t>(1, 4 * kValuesPerRead / marks);
  for (std::size_t first = 0; first < points; first += step) {
    const auto values = matrix.numbers(first, std::min(step, points - first));
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] != 0) stream.add(first + k / marks, k % marks, values[k]);
    }
  }
}

void write_compressed(const Node& matrix, bool by_points, std::size_t points, std::size_t marks, EntryStream& stream) {
  const Node data = required_member(matrix, "data");
  const Node indices = required_member(matrix, "indices");
  const Node pointers = required_member(matrix, "indptr");
  const auto starts = whole_list(pointers);
  const std::size_t entries = list_size(data, kMostPoints * kMostMatrixMarks);
  if (starts.size() != (by_points ? points : marks) + 1 || !std::is_sorted(starts.begin(), starts.end()))
    fail("{} does not fit the matrix's shape. The file is damaged", quote(pointers.path()));
  if (list_size(indices, kMostPoints * kMostMatrixMarks) < entries)
    fail("{} is too short. The file is damaged", quote(indices.path()));
  std::size_t first = 0;
  std::vector<double> values;
  std::vector<double> places;
  for (std::size_t line = 0; line + 1 < starts.size(); ++line) {
    if (!by_points && !stream.wants_mark(line)) continue;
    const std::size_t end = index_in(pointers, starts[line + 1], entries + 1);
    for (std::size_t k = index_in(pointers, starts[line], entries + 1); k < end;) {
      if (k >= first + values.size()) {
        first = k;
        values = data.numbers(first, std::min(kValuesPerRead, entries - first));
        places = indices.numbers(first, values.size());
      }
      for (const std::size_t stop = std::min(end, first + values.size()); k < stop; ++k) {
        const std::size_t other = index_in(indices, places[k - first], by_points ? marks : points);
        stream.add(by_points ? line : other, by_points ? other : line, values[k - first]);
      }
    }
  }
}

}  // namespace marklab
