#include "io/read/layer.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {

std::optional<Layer> read_layer(const File& file) {
  if (file.bytes.starts_with("PK\3\4")) return std::nullopt;
  const std::string text = decode(file).utf8;
  if (trim(text).starts_with('{') || trim(text).starts_with('[') ||
      text.find("\"coordinates\":") != std::string::npos) {
    return at_place(file.name, [&] { return parse_geojson(text); });
  }
  Layer layer = at_place(file.name, [&] { return parse_wkt(text); });
  return layer.features.empty() ? std::nullopt : std::optional(std::move(layer));
}

}  // namespace marklab
