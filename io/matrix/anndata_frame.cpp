#include "io/matrix/anndata_frame.hpp"

#include <map>

#include "io/matrix/hdf5_input.hpp"

namespace marklab {
namespace {

using hdf5::Node;
using Kind = Node::Kind;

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

Marks coded_column(const Node& codes, const Node& categories) {
  Marks column{"", whole_list(codes), texts_in(plain_column(categories))};
  for (double& code : column.values)
    code = code == -1 ? kNaN : static_cast<double>(index_in(codes, code, column.categories.size()));
  return column;
}

}  // namespace

std::vector<std::string> texts_in(const Marks& column) {
  std::vector<std::string> texts(column.values.size());
  for (std::size_t k = 0; k < texts.size(); ++k) texts[k] = column.text(k);
  return texts;
}

std::optional<Marks> frame_column(const Node& frame, const std::string& name) {
  const Node node = required_member(frame, name);
  if (const auto old = frame.find("__categories"); old && old->find(name))
    return coded_column(node, required_member(*old, name));
  if (node.find("codes"))
    return coded_column(required_member(node, "codes"), node.find("categories/values")
                                                            ? required_member(node, "categories/values")
                                                            : required_member(node, "categories"));
  if (!node.find("mask"))
    return node.kind() != Kind::kOther && node.shape().size() == 1 ? std::optional(plain_column(node)) : std::nullopt;
  Marks column = plain_column(required_member(node, "values"));
  const auto mask = required_member(node, "mask").numbers(0, column.values.size());
  for (std::size_t k = 0; k < mask.size(); ++k) column.values[k] = mask[k] != 0 ? kNaN : column.values[k];
  return column;
}

Marks frame_index(const Node& frame) {
  const auto name = frame.attribute_texts("_index");
  auto index = frame_column(frame, name.empty() ? "_index" : name[0]);
  if (!index || index->values.empty()) fail("{} has no rows", quote(frame.path()));
  return std::move(*index);
}

}  // namespace marklab
