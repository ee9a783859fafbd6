#include "io/matrix/tenx_matrix.hpp"

#include "core/base/text.hpp"
#include "io/matrix/hdf5_input.hpp"

namespace marklab {
namespace {

/// The matrix is in the group "matrix". Before Cell Ranger 3, each genome had a group of its own.
std::optional<hdf5::Node> matrix_group(const hdf5::Node& root) {
  if (root.has("obs")) return std::nullopt;
  if (root.has("matrix/barcodes")) return root.find("matrix");
  auto genomes = root.members();
  std::erase_if(genomes, [&](const std::string& name) { return !root.has(name + "/gene_names"); });
  if (genomes.size() > 1)
    fail("it has a matrix for each of the genomes {}. Give the folder of one of them", printable(join(genomes)));
  return genomes.empty() ? std::nullopt : root.find(genomes[0]);
}

MarkMatrix::Side named_side(const hdf5::Node& list, std::size_t most) {
  MarkMatrix::Side side{list_size(list, most), list.texts()};
  if (side.names.empty()) fail("{} holds no names", quote(list.path()));
  return side;
}

/// Returns a list with a text for each feature. Such a list is not needed, so one that is absent or faulty gives none.
std::vector<std::string> feature_texts(const hdf5::Node& group, const std::string& name, std::size_t features) {
  const auto list = group.find(name);
  const bool fits = list && list->kind() == hdf5::Node::Kind::kTexts && list->shape() == std::vector{features} &&
                    list->missing_filter().empty();
  return fits ? list->texts() : std::vector<std::string>();
}

}  // namespace

std::optional<MarkMatrix> read_tenx_matrix(const std::string& path) {
  return reading_hdf5(path, [&]() -> std::optional<MarkMatrix> {
    const auto input = std::make_shared<const Hdf5Input>(path);
    const auto group = matrix_group(input->root);
    if (!group) return std::nullopt;
    const char* genes = group->has("gene_names") ? "gene_names" : "features/name";
    MarkMatrix matrix{.source = path,
                      .sides = {named_side(required_member(*group, "barcodes"), kMostPoints),
                                named_side(required_member(*group, genes), kMostMatrixMarks)},
                      .points = MarkMatrix::kRows};
    const std::size_t points = matrix.sides[0].size;
    const std::size_t marks = matrix.sides[1].size;
    matrix.sides[1].ids = feature_texts(*group, group->has("gene_names") ? "genes" : "features/id", marks);
    matrix.sides[1].feature_types = feature_texts(*group, "features/feature_type", marks);
    if (whole_list(required_member(*group, "shape")) !=
        std::vector{static_cast<double>(marks), static_cast<double>(points)}) {
      fail("{} does not fit its {} and {}. The file is damaged", quote(group->path_of("shape")),
           counted(marks, "feature"), counted(points, "barcode"));
    }
    matrix.write_entries = [=, name = group->path()](EntryStream& stream) {
      reading_hdf5(input->path, [&] {
        write_compressed(required_member(input->root, name), /*by_points=*/true, points, marks, stream);
      });
    };
    return matrix;
  });
}

}  // namespace marklab
