#include "io/checks/stacking.hpp"

#include <unordered_map>

#include "core/base/text.hpp"
#include "core/geometry/point_tree.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

constexpr std::size_t kMostColumns = 100;
constexpr std::size_t kLeastLayer = 4;  // Points, on average.

using Stems = std::initializer_list<std::string_view>;

/// A long stem may be part of a compound.
bool has_stem(const std::string& word, Stems stems) {
  return std::any_of(stems.begin(), stems.end(), [&](std::string_view stem) {
    return stem.size() > 4 ? word.find(stem) != std::string::npos
                           : word == stem || word == std::string(stem) + "id" || word == std::string(stem) + "nr";
  });
}

bool names_one_of(const std::string& name, Stems stems) {
  const auto words = words_in(name);
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) { return has_stem(word, stems); });
}

enum class LayerUnit { kNone, kPerhaps, kSurely };

/// Whether the name is that of a unit of sampling, and says nothing else, as `year_planted` does.
LayerUnit unit_of_sampling(const std::string& name) {
  LayerUnit unit = LayerUnit::kNone;
  for (const std::string& word : words_in(name)) {
    if (has_stem(word, {"image",  "img",     "immagine", "bild",     "bildnummer", "slide",   "fov",
                        "plot",   "subplot", "parcel",   "parzelle", "placette",   "fläche",  "flaeche",
                        "koeala", "census",  "censo",    "inventa",  "inventur",   "aufnahme"})) {
      unit = LayerUnit::kSurely;
    } else if (has_stem(word, {"file",  "filename", "datei",   "fichier",    "section",  "schnitt", "slice",
                               "roi",   "field",    "frame",   "scene",      "well",     "core",    "sample",
                               "probe", "muestra",  "amostra", "chantillon", "patient",  "subject", "site",
                               "stand", "quadrat",  "survey",  "visit",      "year",     "jahr",    "année",
                               "annee", "año",      "ano",     "anno",       "replicate"})) {
      unit = std::max(unit, LayerUnit::kPerhaps);
    } else if (word.size() > 2 &&
               !has_stem(word, {"num", "number", "nummer", "numero", "name", "code", "metadata", "view"})) {
      return LayerUnit::kNone;
    }
  }
  return unit;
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

/// A column's values as numbers from 0.
struct Layers {
  std::size_t column;
  std::vector<std::uint32_t> codes;
  std::vector<double> sizes;
  bool in_blocks = true;

  /// That two points share a layer.
  [[nodiscard]] double chance() const {
    double pairs = 0;
    for (const double size : sizes) pairs += size * (size - 1);
    return pairs / (static_cast<double>(codes.size()) * static_cast<double>(codes.size() - 1));
  }
};

std::optional<Layers> layers_of(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                                bool only_blocks) {
  Layers layers{column};
  std::unordered_map<std::string_view, std::uint32_t> codes;
  for (const std::size_t row : rows) {
    const auto [entry, is_new] = codes.try_emplace(table.cell(row, column), codes.size());
    if (is_new) layers.sizes.push_back(0);
    layers.in_blocks = layers.in_blocks && (is_new || entry->second == layers.codes.back());
    if (codes.size() * kLeastLayer > rows.size() || (only_blocks && !layers.in_blocks)) return std::nullopt;
    layers.codes.push_back(entry->second);
    ++layers.sizes[entry->second];
  }
  return codes.size() > 1 ? std::optional(std::move(layers)) : std::nullopt;
}

/// The points in the order of some key of theirs, to find those that share it.
class Recurrence {
 public:
  template <class Key>
  Recurrence(std::size_t count, const Key& key_of) {
    for (std::uint32_t k = 0; k < count; ++k) keys_.emplace_back(key_of(k), k);
    std::sort(keys_.begin(), keys_.end());
    for (std::size_t k = 1; k < count; ++k) repeats_ += keys_[k].first == keys_[k - 1].first ? 1 : 0;
  }

  [[nodiscard]] bool is_common() const { return 4 * repeats_ >= keys_.size(); }

  /// The pairs with one key in one layer, over what chance would give; infinite if that is too few to tell.
  [[nodiscard]] double within(const Layers& layers) const {
    double pairs = 0;
    double together = 0;
    std::vector<std::pair<std::size_t, double>> seen(layers.sizes.size());  // In which run, and how often there.
    for (std::size_t k = 0, run = 0; k < keys_.size(); ++k) {
      if (keys_[k].first != keys_[run].first) run = k;
      auto& [last_run, count] = seen[layers.codes[keys_[k].second]];
      if (std::exchange(last_run, run) != run) count = 0;
      together += count++;
      pairs += static_cast<double>(k - run);
    }
    return pairs * layers.chance() >= 5 ? together / (pairs * layers.chance()) : kInfinity;
  }

 private:
  std::vector<std::pair<std::size_t, std::uint32_t>> keys_;
  std::size_t repeats_ = 0;
};

/// Nearest neighbours are in other layers at least half as often as if the layers were dealt at random.
bool overlap(const Layers& layers, const PointTree& tree) {
  double tried = 0;
  double mixed = 0;
  for (std::uint32_t self = 0; self < tree.size(); self += tree.size() / 1000 + 1, ++tried) {
    std::pair<double, std::uint32_t> nearest{kInfinity, self};
    tree.search(tree.points()[self], [&](std::uint32_t k) {
      if (k != self) nearest = std::min(nearest, {squared_length(tree.points()[k] - tree.points()[self]), k});
      return nearest.first;
    });
    mixed += layers.codes[tree.order()[self]] != layers.codes[tree.order()[nearest.second]] ? 1 : 0;
  }
  return mixed >= 0.5 * tried * (1 - layers.chance());
}

/// As are the rows of a lattice, whose neighbours are in other rows all the same.
bool are_lines(const Layers& layers, const std::vector<Point>& points, const Box& whole) {
  std::vector<Box> boxes(layers.sizes.size());
  for (std::size_t k = 0; k < points.size(); ++k) boxes[layers.codes[k]].extend(points[k]);
  return std::all_of(boxes.begin(), boxes.end(), [&](const Box& box) {
    return box.width() < 0.1 * whole.width() || box.height() < 0.1 * whole.height();
  });
}

bool may_number_points(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  return std::none_of(rows.data(), rows.data() + std::min<std::size_t>(rows.size(), 20), [&](std::size_t row) {
    return table.cell(row, column).find_first_of(".,") != std::string_view::npos;
  });
}

std::optional<std::size_t> find_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                         const std::vector<Point>& points, const std::set<std::size_t>& taken) {
  if (rows.size() < 5 * kLeastLayer) return std::nullopt;
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < std::min(kMostColumns, table.own_columns().size()); ++k) {
    if (!taken.contains(k)) columns.push_back(k);
  }
  if (columns.empty()) return std::nullopt;
  const Recurrence places(points.size(), [&](std::size_t k) {
    return std::hash<double>()(points[k].x) * 31 + std::hash<double>()(points[k].y) * 17 +
           std::hash<double>()(points[k].z);
  });
  std::vector<Layers> candidates;
  for (const std::size_t column : columns) {
    if (table.columns()[column].empty() || names_a_kind_of_point(table.columns()[column])) continue;
    if (auto layers = layers_of(table, column, rows,
                                !places.is_common() && unit_of_sampling(table.columns()[column]) != LayerUnit::kSurely))
      candidates.push_back(std::move(*layers));
  }
  if (candidates.empty()) return std::nullopt;
  const PointTree tree(points);
  std::erase_if(candidates,
                [&](const Layers& layers) { return are_lines(layers, points, tree.box()) || !overlap(layers, tree); });

  // The least is the best: first the kind of evidence, and then its strength.
  std::vector<std::tuple<int, double, bool, std::size_t>> found;
  const auto offer = [&](int kind, double strength, const Layers& layers) {
    found.emplace_back(kind, strength, unit_of_sampling(table.columns()[layers.column]) == LayerUnit::kNone,
                       layers.column);
  };
  for (const Layers& layers : candidates) {
    if (places.is_common() && places.within(layers) < 0.7)
      offer(0, std::round(10 * places.within(layers)) + 0.1 * (1 - layers.chance()), layers);
    const LayerUnit unit = is_an_image_file(table.cell(rows[0], layers.column))
                               ? LayerUnit::kSurely
                               : unit_of_sampling(table.columns()[layers.column]);
    if (unit >= (layers.in_blocks ? LayerUnit::kPerhaps : LayerUnit::kSurely)) offer(2, layers.chance(), layers);
  }
  std::erase_if(candidates, [](const Layers& layers) { return !layers.in_blocks; });
  for (const std::size_t column : columns) {
    if (candidates.empty() || !may_number_points(table, column, rows)) continue;
    const Recurrence numbers(rows.size(),
                             [&](std::size_t k) { return std::hash<std::string_view>()(table.cell(rows[k], column)); });
    for (const Layers& layers : candidates) {
      // Trees may be numbered within their species, whose name is a plain word.
      const std::string_view label = table.cell(rows[0], layers.column);
      const bool may_be_a_kind = label.size() > 2 && label.find_first_of("0123456789") == std::string_view::npos &&
                                 !names_one_of(table.columns()[column], {"object", "cell"});
      if (!may_be_a_kind && numbers.is_common() && numbers.within(layers) < 0.05) offer(1, -layers.chance(), layers);
    }
  }
  return found.empty() ? std::nullopt : std::optional(std::get<3>(*std::min_element(found.begin(), found.end())));
}

}  // namespace

ReadingDoubts doubts_about_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                    const std::vector<Point>& points, const std::set<std::size_t>& taken) {
  const auto column = find_stacking(table, rows, points, taken);
  if (!column) return {};
  return {reading_doubt::StackedPatterns{.column = table.columns()[*column],
                                         .first_value = std::string(table.cell(rows[0], *column))}};
}

}  // namespace marklab
