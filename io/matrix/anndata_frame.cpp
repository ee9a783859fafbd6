#include "io/matrix/anndata_frame.hpp"

#include <map>

#include "core/base/memory.hpp"
#include "io/formats/cell_values.hpp"
#include "io/matrix/hdf5_input.hpp"

namespace marklab {
namespace {

using hdf5::Node;
using Kind = Node::Kind;

/// An empty text is a missing value.
Marks categories_of(const std::vector<std::string>& texts) {
  Marks column;
  column.values.reserve(texts.size());
  std::map<std::string_view, double> codes;
  for (const std::string& text : texts) {
    const auto [entry, is_new] =
        codes.try_emplace(text, text.empty() ? kNaN : static_cast<double>(column.categories.size()));
    if (is_new && !text.empty()) column.categories.push_back(text);
    column.values.push_back(entry->second);
  }
  return column;
}

/// h5py and R write flags as an enumeration of FALSE and TRUE, to which R adds NA.
Marks enumerated_column(const Node& list) {
  Marks column{.values = whole_list(list)};
  std::map<double, double> codes;
  for (const auto& [value, name] : list.enumerators()) {
    codes[value] = name == "NA" ? kNaN : static_cast<double>(column.categories.size());
    if (name != "NA") column.categories.push_back(name == "FALSE" ? "False" : (name == "TRUE" ? "True" : name));
  }
  for (double& value : column.values) {
    if (!codes.contains(value)) fail("{} holds {}, which is none of its named values", quote(list.path()), value);
    value = codes[value];
  }
  return column;
}

/// `is_masked` says which values are missing, and may be empty.
Marks plain_column(const Node& list, const std::vector<double>& is_masked = {}) {
  if (list.kind() == Kind::kGroup || list.kind() == Kind::kOther || list.shape().size() != 1)
    fail("{} is not a list of numbers, flags or texts", quote(list.path()));
  const std::size_t size = list_size(list, kMostPoints);
  Marks column = list.kind() == Kind::kTexts         ? categories_of(list.texts())
                 : list.kind() == Kind::kEnumeration ? enumerated_column(list)
                                                     : Marks{.values = whole_list(list)};
  if (!is_masked.empty() && is_masked.size() != size) fail("{} does not fit its mask", quote(list.path()));
  for (std::size_t k = 0; k < is_masked.size(); ++k) column.values[k] = is_masked[k] != 0 ? kNaN : column.values[k];
  const auto is_long = [](double value) { return std::abs(value) >= kLeastLongInteger; };
  if (std::none_of(column.values.begin(), column.values.end(), is_long)) return column;
  auto texts = list.integer_texts();
  if (texts.empty()) return column;
  for (std::size_t k = 0; k < size; ++k) {
    if (std::isnan(column.values[k])) texts[k].clear();
  }
  return categories_of(texts);
}

Marks coded_column(const Node& codes, const Node& categories) {
  Marks column{"", whole_list(codes), texts_in(plain_column(categories))};
  for (double& code : column.values)
    code = code == -1 || std::isnan(code) ? kNaN : static_cast<double>(index_in(codes, code, column.categories.size()));
  return column;
}

/// A column may be plain, coded as categories, or masked where values are missing.
Marks frame_column(const Node& frame, const std::string& name) {
  const Node node = required_member(frame, name);
  if (const auto old = frame.find("__categories"); old && old->has(name))
    return coded_column(node, required_member(*old, name));
  if (node.has("codes"))
    return coded_column(required_member(node, "codes"),
                        required_member(node, node.has("categories/values") ? "categories/values" : "categories"));
  if (!node.has("mask")) return plain_column(node);
  return plain_column(required_member(node, "values"), whole_list(required_member(node, "mask")));
}

}  // namespace

std::vector<std::string> texts_in(const Marks& column) {
  std::vector<std::string> texts(column.values.size());
  for (std::size_t k = 0; k < texts.size(); ++k) texts[k] = column.text(k);
  return texts;
}

Marks frame_column_or_problem(const Node& frame, const std::string& name, std::size_t rows) {
  Marks column;
  try {
    column = frame_column(frame, name);
    if (column.values.size() != rows) fail("{} does not have a value for each point", quote(frame.path_of(name)));
  } catch (const InputError& error) {
    column = {.values = std::vector(rows, kNaN), .problem = error.what()};
  } catch (const hdf5::Error&) {
    column = {.values = std::vector(rows, kNaN), .problem = quote(frame.path_of(name)) + " is damaged"};
  }
  column.name = name;
  return column;
}

std::vector<Marks> frame_columns(const Node& frame, std::size_t rows) {
  const auto names = frame.attribute_texts("column-order");
  require_memory(static_cast<double>(sizeof(double) * names.size() * rows), "The file may be damaged");
  std::vector<Marks> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.push_back(frame_column_or_problem(frame, name, rows));
  return columns;
}

Marks frame_index(const Node& frame) {
  const auto name = frame.attribute_texts("_index");
  Marks index = frame_column(frame, name.empty() ? "_index" : name[0]);
  if (index.values.empty()) fail("{} has no rows", quote(frame.path()));
  return index;
}

}  // namespace marklab
