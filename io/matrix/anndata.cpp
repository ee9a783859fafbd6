#include "io/matrix/anndata.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/matrix/anndata_frame.hpp"
#include "io/matrix/obsm.hpp"
#include "io/matrix/point_keys.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {

namespace {

using hdf5::Node;
using Kind = Node::Kind;

MarkMatrix::Side side_of(const Node& frame) {
  auto names = texts_in(frame_index(frame));
  return {names.size(), std::move(names)};
}

/// A mark that has no value in the column `names` keeps its name from the index.
MarkMatrix::Side side_of_marks(const Node& frame, const std::string& names) {
  MarkMatrix::Side side = side_of(frame);
  const auto columns = frame.attribute_texts("column-order");
  const auto has = [&](const std::string& name) { return std::count(columns.begin(), columns.end(), name) > 0; };
  for (const char* name : {"feature_type", "feature_types"}) {
    if (has(name)) side.feature_types = texts_in(frame_column_or_problem(frame, name, side.size));
  }
  if (names.empty()) return side;
  if (!has(names))
    fail("{}: {} has no column {}. {}", spelt("mark_names"), frame.path(), quote(names), suggest(names, columns));
  const Marks column = frame_column_or_problem(frame, names, side.size);
  if (!column.problem.empty()) throw InputError(column.problem);
  side.ids = side.names;
  for (std::size_t k = 0; k < side.size; ++k) {
    if (std::string name = column.text(k); !name.empty()) side.names[k] = std::move(name);
  }
  return side;
}

void write_annotated_entries(const Node& matrix, std::size_t points, std::size_t marks, EntryStream& stream) {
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
  is_sparse ? write_compressed(matrix, encoding == "csr_matrix", points, marks, stream)
            : write_dense(matrix, points, marks, stream);
}

/// Returns the columns of an entry of obsm, which is an array or a data frame. An array's columns are named by number.
std::vector<Marks> entry_columns(const Node& entry, std::size_t points) {
  if (entry.kind() == Kind::kGroup) return frame_columns(entry, points);
  const auto shape = entry.shape();
  if (entry.kind() != Kind::kNumbers || shape.size() != 2 || shape[0] != points || shape[1] > 3) return {};
  std::vector<Marks> columns(shape[1]);
  const auto values = entry.numbers(0, points);
  for (std::size_t k = 0; k < values.size(); ++k) columns[k % columns.size()].values.push_back(values[k]);
  for (std::size_t k = 0; k < columns.size(); ++k) columns[k].name = std::to_string(k);
  return columns;
}

}  // namespace

AnnDataFile::AnnDataFile(const std::string& path)
    : open_(reading_hdf5(path, [&] { return std::make_shared<const Hdf5Input>(path); })) {
  if (!reading_hdf5(path, [&] { return open_->root.find("obs"); }))
    fail("{} is an HDF5 file, but not an AnnData (.h5ad), because it has no obs. Nor is it a 10x matrix", path);
}

bool AnnDataFile::has_matrix() const {
  return reading_hdf5(open_->path, [&] { return open_->root.has("X"); });
}

GivenColumns AnnDataFile::points() const {
  return reading_hdf5(open_->path, [&] {
    const Node frame = required_member(open_->root, "obs");
    GivenColumns table{{frame_index(frame)}};
    table.columns[0].name = "obs_names";
    for (Marks& column : frame_columns(frame, table.columns[0].values.size()))
      table.columns.push_back(std::move(column));
    return table;
  });
}

void AnnDataFile::add_coordinates(GivenColumns& table, const std::string& key) const {
  reading_hdf5(open_->path, [&] {
    const auto group = open_->root.find("obsm");
    const auto keys = group ? group->members() : std::vector<std::string>();
    const auto has = [&](const std::string& name) { return std::count(keys.begin(), keys.end(), name) > 0; };
    const std::string chosen = !key.empty() ? key : (has("spatial") ? "spatial" : "X_spatial");
    if (!group || !has(chosen)) {
      if (key.empty() && !coordinate_pairs(names_in(table.columns)).empty()) return;
      fail("obsm has no {}. Name its coordinates with {}, or columns of obs with {} and {}. {}",
           quote(key.empty() ? "spatial" : key), spelt("obsm"), spelt("x"), spelt("y"), suggest(chosen, keys));
    }
    const std::size_t first = table.columns.size();
    for (Marks& column : entry_columns(required_member(*group, chosen), table.columns[0].values.size()))
      table.columns.push_back(std::move(column));
    name_obsm_coordinates(table, {first, table.columns.size()}, "obsm/" + chosen);
    table.obsm_key = chosen;
  });
}

MarkMatrix AnnDataFile::named_matrix(const std::string& layer, const std::string& names,
                                     const KeyChoice& choice) const {
  MarkMatrix found = matrix(layer, names);
  const auto table = std::make_shared<const Table>(open_->path, points());
  name_rows(found, table, find_keys(*table, choice));
  return found;
}

MarkMatrix AnnDataFile::matrix(const std::string& layer, const std::string& names) const {
  return reading_hdf5(open_->path, [&] {
    const Node& root = open_->root;
    const auto layers = root.find("layers");
    auto offered = layers ? layers->members() : std::vector<std::string>();
    const bool is_raw = layer == "raw" && std::count(offered.begin(), offered.end(), layer) == 0;
    if (root.has("raw/X")) offered.emplace_back("raw");
    if (layer.empty() ? !root.has("X") : std::count(offered.begin(), offered.end(), layer) == 0)
      fail("it has no {}. {} picks another. {}", layer.empty() ? "X" : "layer " + quote(layer), spelt("matrix"),
           suggest(layer, offered));
    const std::string path = layer.empty() ? "X" : (is_raw ? "raw/X" : "layers/" + layer);
    MarkMatrix matrix{open_->path,
                      {side_of(required_member(root, "obs")),
                       side_of_marks(required_member(root, is_raw ? "raw/var" : "var"), names)},
                      MarkMatrix::kRows};
    matrix.write_entries = [open = open_, path, points = matrix.sides[0].size,
                            marks = matrix.sides[1].size](EntryStream& stream) {
      reading_hdf5(open->path,
                   [&] { write_annotated_entries(required_member(open->root, path), points, marks, stream); });
    };
    return matrix;
  });
}

}  // namespace marklab
