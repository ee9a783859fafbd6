#include "io/formats/layer.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/formats/file_format.hpp"
#include "io/formats/gis_file.hpp"

namespace marklab {

void Layer::add_key(const std::string& key_name, std::vector<std::string> keys) {
  if (std::any_of(fields.begin(), fields.end(),
                  [&](const std::string& field) { return lower(field) == lower(key_name); }))
    return;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    features[k].values.resize(fields.size());
    features[k].values.push_back(std::move(keys[k]));
  }
  fields.push_back(key_name);
  has_key = true;
}

bool is_json(std::string_view text) {
  // JSON below a stray title is still recognised within this many bytes, so that the user gets the JSON parser's error.
  constexpr std::size_t kProbeBytes = 1000;
  text = trim(text);
  if (text.starts_with('[')) return trim(text.substr(1)).find_first_of("[]{") == 0;
  return text.starts_with('{') || text.substr(0, kProbeBytes).find("\"coordinates\":") != std::string_view::npos;
}

std::optional<Layer> layer_with(std::vector<Layer> layers, bool (*suits)(const Feature&),
                                const std::string& file_name) {
  std::erase_if(layers,
                [&](const Layer& layer) { return std::none_of(layer.features.begin(), layer.features.end(), suits); });
  if (layers.size() > 1)
    fail("several layers of {} could be meant. Name one, as in {}. {}", file_name,
         quote(file_name + ":" + layers[0].name), suggest("", names_in(layers)));
  return layers.empty() ? std::nullopt : std::optional(std::move(layers[0]));
}

std::vector<Layer> read_layers(const File& file, const std::string& encoding) {
  const FileKind kind = format_of(file).kind;
  if (kind == FileKind::kGis) return gis_layers(file, encoding);
  if (kind != FileKind::kText) return {};
  const std::string text = decode(file).utf8;
  const bool json = is_json(text);
  std::vector<Layer> layers;
  layers.push_back(at_place(file.name, [&] { return json ? parse_geojson(text) : parse_wkt(text); }));
  if (!json && layers[0].features.empty()) layers.clear();
  return layers;
}

}  // namespace marklab
