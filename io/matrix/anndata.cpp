#include "io/matrix/anndata.hpp"

#include <fcntl.h>
#include <filesystem>
#include <fstream>
#include <map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/hdf5/node.hpp"
#include "io/matrix/point_keys.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {

struct AnnDataFile::Open {
  std::string path;
  OpenFile descriptor;
  hdf5::Disk disk{descriptor};
  hdf5::File file = hdf5::File::open(disk);
  hdf5::Node root{file};

  explicit Open(const std::string& given) : path(given), descriptor(given, O_RDONLY) {}
};

namespace {

using hdf5::Node;
using Kind = Node::Kind;
/// A matrix is read in pieces of about this many values, or a few times as many if it is dense. Larger pieces take more
/// memory, and smaller pieces take more calls to HDF5.
constexpr std::size_t kValuesPerRead = 1U << 20U;

/// Runs `read`, and turns its faults into input errors that name the file.
template <class Read>
auto reading(const std::string& path, const Read& read) {
  try {
    return at_place(path, read);
  } catch (const hdf5::Error&) {
    fail("{} is cut short or damaged. Copy it again", path);
  }
}

Node member(const Node& group, const std::string& name) {
  const auto found = group.find(name);
  if (!found)
    fail("it has no {}, so it is no AnnData of version 0.7 or later. Save it again with anndata's write_h5ad",
         quote(group.path().empty() ? name : group.path() + "/" + name));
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

/// Returns `value` as an index, and throws InputError unless it lies from 0 to below `end`.
std::size_t index_in(const Node& list, double value, std::size_t end) {
  if (!(value >= 0 && value < static_cast<double>(end)))
    fail("{} holds {}, which is out of its range. The file is damaged", quote(list.path()), value);
  return static_cast<std::size_t>(value);
}

Marks plain_column(const Node& list) {
  Marks column;
  if (list.kind() != Kind::kTexts) {
    column.values = whole_list(list);
    if (list.kind() == Kind::kFlags) column.categories = {"False", "True"};
    for (std::size_t k = 0; column.is_categorical() && k < column.values.size(); ++k)
      index_in(list, column.values[k], 2);
    return column;
  }
  column.values.reserve(list_size(list, kMostPoints));
  std::map<std::string, double> codes;
  for (const std::string& text : list.texts()) {
    const auto [entry, is_new] =
        codes.try_emplace(text, text.empty() ? kNaN : static_cast<double>(column.categories.size()));
    if (is_new && !text.empty()) column.categories.push_back(text);
    column.values.push_back(entry->second);
  }
  return column;
}

std::vector<std::string> texts_in(const Marks& column) {
  std::vector<std::string> texts(column.values.size());
  for (std::size_t k = 0; k < texts.size(); ++k) texts[k] = column.text(k);
  return texts;
}

Marks coded_column(const Node& codes, const Node& categories) {
  Marks column{"", whole_list(codes), texts_in(plain_column(categories))};
  for (double& code : column.values)
    code = code == -1 ? kNaN : static_cast<double>(index_in(codes, code, column.categories.size()));
  return column;
}

/// Reads a column of a data frame, which may be plain, coded as categories, or masked where values are missing. Returns
/// nothing for a column that holds no numbers, flags or texts.
std::optional<Marks> frame_column(const Node& frame, const std::string& name) {
  const Node node = member(frame, name);
  if (const auto old = frame.find("__categories"); old && old->find(name))
    return coded_column(node, member(*old, name));
  if (node.find("codes"))
    return coded_column(member(node, "codes"), node.find("categories/values") ? member(node, "categories/values")
                                                                              : member(node, "categories"));
  if (!node.find("mask"))
    return node.kind() != Kind::kOther && node.shape().size() == 1 ? std::optional(plain_column(node)) : std::nullopt;
  Marks column = plain_column(member(node, "values"));
  const auto mask = member(node, "mask").numbers(0, column.values.size());
  for (std::size_t k = 0; k < mask.size(); ++k) column.values[k] = mask[k] != 0 ? kNaN : column.values[k];
  return column;
}

Marks frame_index(const Node& frame) {
  const auto name = frame.attribute_texts("_index");
  auto index = frame_column(frame, name.empty() ? "_index" : name[0]);
  if (!index || index->values.empty()) fail("{} has no rows", quote(frame.path()));
  return std::move(*index);
}

MarkMatrix::Side side_of(const Node& frame) {
  auto names = texts_in(frame_index(frame));
  return {names.size(), std::move(names)};
}

void collect_dense(const Node& matrix, std::size_t points, std::size_t marks, MarkCollector& collector) {
  const std::size_t step = std::max<std::size_t>(1, 4 * kValuesPerRead / marks);
  for (std::size_t first = 0; first < points; first += step) {
    const auto values = matrix.numbers(first, std::min(step, points - first));
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] != 0) collector.add(first + k / marks, k % marks, values[k]);
    }
  }
}

/// Reads a compressed sparse matrix. Each of its lines is a point if `by_points` is set (CSR), and otherwise a mark
/// (CSC).
void collect_compressed(const Node& matrix, bool by_points, std::size_t points, std::size_t marks,
                        MarkCollector& collector) {
  const Node data = member(matrix, "data");
  const Node indices = member(matrix, "indices");
  const Node pointers = member(matrix, "indptr");
  const auto starts = whole_list(pointers);
  const std::size_t entries = list_size(data, kMostPoints * kMostMatrixMarks);
  if (starts.size() != (by_points ? points : marks) + 1 || !std::is_sorted(starts.begin(), starts.end()))
    fail("{} does not fit the matrix's shape. The file is damaged", quote(pointers.path()));
  std::size_t first = 0;
  std::vector<double> values;
  std::vector<double> places;
  for (std::size_t line = 0; line + 1 < starts.size(); ++line) {
    if (!by_points && !collector.wants_mark(line)) continue;
    const std::size_t end = index_in(pointers, starts[line + 1], entries + 1);
    for (std::size_t k = index_in(pointers, starts[line], entries + 1); k < end; ++k) {
      if (k >= first + values.size()) {
        first = k;
        values = data.numbers(first, std::min(kValuesPerRead, entries - first));
        places = indices.numbers(first, values.size());
      }
      const std::size_t other = index_in(indices, places[k - first], by_points ? marks : points);
      collector.add(by_points ? line : other, by_points ? other : line, values[k - first]);
    }
  }
}

std::vector<Marks> read_annotated_marks(const Node& matrix, std::size_t points, std::size_t marks,
                                        const std::vector<std::size_t>& chosen) {
  const bool is_sparse = matrix.kind() == Kind::kGroup;
  const auto dense_shape = matrix.shape();
  const auto shape =
      is_sparse ? matrix.attribute_numbers("shape") : std::vector<double>(dense_shape.begin(), dense_shape.end());
  if (shape != std::vector{static_cast<double>(points), static_cast<double>(marks)})
    fail("{} should be a matrix of {} by {}, as obs and var are", quote(matrix.path()), points, marks);
  const std::string encoding = join(matrix.attribute_texts("encoding-type"));
  if (is_sparse && encoding != "csr_matrix" && encoding != "csc_matrix")
    fail("{} has the encoding {}, and should be an array, a csr_matrix or a csc_matrix", quote(matrix.path()),
         quote(encoding));
  MarkCollector collector(points, marks, MarkMatrix::kRows, chosen);
  is_sparse ? collect_compressed(matrix, encoding == "csr_matrix", points, marks, collector)
            : collect_dense(matrix, points, marks, collector);
  return collector.finish();
}

/// Returns the two or three columns of an entry of obsm, which is an array or a data frame.
std::vector<std::vector<double>> coordinates_in(const Node& entry, std::size_t points) {
  std::vector<std::vector<double>> axes;
  const auto shape = entry.shape();
  if (entry.kind() == Kind::kNumbers && shape.size() == 2 && shape[0] == points && shape[1] <= 3) {
    const auto values = entry.numbers(0, points);
    axes.resize(shape[1]);
    for (std::size_t k = 0; k < values.size(); ++k) axes[k % axes.size()].push_back(values[k]);
  }
  for (const std::string& name : entry.attribute_texts("column-order")) {
    const auto column = frame_column(entry, name);
    axes.push_back(column && !column->is_categorical() ? column->values : std::vector<double>());
  }
  if (axes.size() < 2 || axes.size() > 3 ||
      std::any_of(axes.begin(), axes.end(), [&](const auto& axis) { return axis.size() != points; }))
    fail("{} should hold two or three coordinates for each of the {}", quote(entry.path()), counted(points, "point"));
  return axes;
}

}  // namespace

bool AnnDataFile::might_be(const std::string& path) {
  std::string start(4, 0);
  if (std::filesystem::is_regular_file(path)) std::ifstream(path, std::ios::binary).read(start.data(), 4);
  return start == "\x89HDF";
}

AnnDataFile::AnnDataFile(const std::string& path)
    : open_(reading(path, [&] { return std::make_shared<const Open>(path); })) {
  if (!reading(path, [&] { return open_->root.find("obs"); }))
    fail("{} is an HDF5 file, but no AnnData (.h5ad): it has no obs", path);
}

bool AnnDataFile::has_matrix() const {
  return reading(open_->path, [&] { return open_->root.find("X").has_value(); });
}

GivenColumns AnnDataFile::points() const {
  return reading(open_->path, [&] {
    const Node frame = member(open_->root, "obs");
    GivenColumns table{{frame_index(frame)}};
    table.columns[0].name = "obs_names";
    for (const std::string& name : frame.attribute_texts("column-order")) {
      auto column = frame_column(frame, name);
      if (!column) continue;
      if (column->values.size() != table.columns[0].values.size())
        fail("{} has not a value for each point", quote("obs/" + name));
      table.columns.emplace_back(std::move(*column)).name = name;
    }
    return table;
  });
}

void AnnDataFile::add_coordinates(GivenColumns& table, const std::string& key) const {
  reading(open_->path, [&] {
    const auto group = open_->root.find("obsm");
    const auto keys = group ? group->members() : std::vector<std::string>();
    const auto has = [&](const std::string& name) { return std::count(keys.begin(), keys.end(), name) > 0; };
    const std::string chosen = !key.empty() ? key : (has("spatial") ? "spatial" : "X_spatial");
    if (!group || !has(chosen)) {
      if (key.empty() && !coordinate_pairs(names_in(table.columns)).empty()) return;
      fail("obsm has no {}. Name its coordinates with {}, or columns of obs with {} and {}. {}",
           quote(key.empty() ? "spatial" : key), spelt("obsm"), spelt("x"), spelt("y"), suggest(chosen, keys));
    }
    auto axes = coordinates_in(member(*group, chosen), table.columns[0].values.size());
    const auto names = axis_names(axes.size());
    for (Marks& column : table.columns) {
      if (std::count(names.begin(), names.end(), fold_name(column.name)) > 0) column.name.insert(0, "obs_");
    }
    for (std::size_t axis = 0; axis < axes.size(); ++axis)
      table.columns.push_back({names[axis], std::move(axes[axis])});
  });
}

MarkMatrix AnnDataFile::named_matrix(const std::string& layer, const KeyChoice& choice) const {
  MarkMatrix found = matrix(layer);
  const Table table(open_->path, points());
  name_rows(found, table, find_keys(table, choice));
  return found;
}

MarkMatrix AnnDataFile::matrix(const std::string& layer) const {
  return reading(open_->path, [&] {
    const Node& root = open_->root;
    const auto layers = root.find("layers");
    auto offered = layers ? layers->members() : std::vector<std::string>();
    const bool is_raw = layer == "raw" && std::count(offered.begin(), offered.end(), layer) == 0;
    if (root.find("raw/X")) offered.emplace_back("raw");
    if (layer.empty() ? !root.find("X") : std::count(offered.begin(), offered.end(), layer) == 0)
      fail("it has no {}. {} picks another. {}", layer.empty() ? "X" : "layer " + quote(layer), spelt("matrix"),
           suggest(layer, offered));
    const std::string path = layer.empty() ? "X" : (is_raw ? "raw/X" : "layers/" + layer);
    MarkMatrix matrix{open_->path,
                      {side_of(member(root, "obs")), side_of(member(root, is_raw ? "raw/var" : "var"))},
                      MarkMatrix::kRows};
    matrix.read = [open = open_, path, points = matrix.sides[0].size, marks = matrix.sides[1].size](
                      MarkMatrix::Axis, const std::vector<std::size_t>& chosen) {
      return reading(open->path, [&] { return read_annotated_marks(member(open->root, path), points, marks, chosen); });
    };
    return matrix;
  });
}

}  // namespace marklab
