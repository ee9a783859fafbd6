#include "io/checks/label_names.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

bool has_stem(const std::string& word, Stems stems) {
  constexpr std::size_t kLongestShortStem = 4;
  return std::any_of(stems.begin(), stems.end(), [&](std::string_view stem) {
    return stem.size() > kLongestShortStem
               ? word.find(stem) != std::string::npos
               : word == stem || word == std::string(stem) + "id" || word == std::string(stem) + "nr";
  });
}

bool says_identifier(const std::string& word) {
  return has_stem(word, {"id", "no", "nr", "num", "number", "nummer", "numero", "name", "code"});
}

}  // namespace

bool names_one_of(const std::string& name, Stems stems) {
  const auto words = words_in(name);
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) { return has_stem(word, stems); });
}

SamplingUnit unit_of_sampling(const std::string& name) {
  if (name == "orig.ident") return SamplingUnit::kSurely;  // This is Seurat's name for the sample.
  SamplingUnit unit = SamplingUnit::kNone;
  bool is_identifier = false;
  for (const std::string& word : words_in(name)) {
    is_identifier = is_identifier || says_identifier(word) || word.ends_with("id");
    if (has_stem(word,
                 {"image",  "img",       "immagine", "bild",    "bildnummer", "slide",   "fov",      "library",
                  "frame",  "timepoint", "plot",     "subplot", "subp",       "parcel",  "parzelle", "placette",
                  "fläche", "flaeche",   "koeala",   "census",  "censo",      "inventa", "inventur", "aufnahme"})) {
      unit = SamplingUnit::kSurely;
    } else if (has_stem(word,
                        {"file",  "filename", "datei",   "fichier", "section",  "schnitt",    "slice",   "roi",
                         "field", "scene",    "well",    "core",    "sample",   "batch",      "donor",   "region",
                         "time",  "t",        "probe",   "muestra", "amostra",  "chantillon", "patient", "subject",
                         "site",  "stand",    "quadrat", "survey",  "visit",    "year",       "jahr",    "année",
                         "annee", "año",      "ano",     "anno",    "replicate"})) {
      unit = std::max(unit, SamplingUnit::kPerhaps);
    } else if (word.size() > 2 && !says_identifier(word) && !has_stem(word, {"metadata", "view", "index", "key"})) {
      return SamplingUnit::kNone;
    }
  }
  return unit == SamplingUnit::kPerhaps && is_identifier ? SamplingUnit::kSurely : unit;
}

bool names_a_quadrat(const std::string& name) {
  const auto words = words_in(name);
  const auto is_quadrat = [](const std::string& word) {
    return has_stem(word, {"quadrat", "quad", "q", "tile", "cuadrante", "cuadrado"});
  };
  return std::any_of(words.begin(), words.end(), is_quadrat) &&
         std::all_of(words.begin(), words.end(),
                     [&](const std::string& word) { return is_quadrat(word) || says_identifier(word); });
}

bool names_unordered_classes(const std::string& name) {
  if (names_one_of(name, {"leiden", "louvain", "kmeans", "phenograph"})) return true;
  auto words = words_in(name);
  while (!words.empty() && says_identifier(words.back())) words.pop_back();
  return !words.empty() &&
         has_stem(words.back(), {"cluster", "class", "type", "phenotype", "celltype", "specie", "sp", "spp", "taxon",
                                 "genus", "baumart", "essence", "category", "label", "kind", "niche", "domain"}) &&
         !names_one_of(
             name, {"n", "num", "of", "count", "size", "age", "dbh", "diameter", "height", "crown", "decay", "damage"});
}

bool names_a_kind_of_point(const std::string& name) {
  return names_one_of(
      name, {"specie", "sp", "spp", "taxon", "genus", "family", "espèce", "espece", "essence", "art", "baumart", "type",
             "phenotype", "class", "cluster", "stem", "clone", "genotype", "variety"});
}

bool is_an_image_file(std::string_view cell) {
  const std::string extension = lower(cell.substr(std::min(cell.size(), cell.rfind('.'))));
  return has_stem(
      extension, {".tif", ".tiff", ".png", ".jpg", ".czi", ".nd2", ".lif", ".svs", ".ndpi", ".qptiff", ".im3", ".vsi"});
}

}  // namespace marklab
