#include "io/checks/stacking.hpp"

#include <unordered_map>

#include "core/base/text.hpp"
#include "core/geometry/point_tree.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Each column costs a pass over all rows, and columns that label images usually come early.
constexpr std::size_t kColumnsSearchedForStacking = 100;
/// A column with fewer points for each value, on average, is taken for a measurement or a name, and not for a label of
/// images.
constexpr std::size_t kLeastMeanPartSize = 4;

/// Smaller tables show the signs of stacking too easily by chance.
constexpr std::size_t kLeastStackedPoints = 5 * kLeastMeanPartSize;

/// A key is common if at least one point in this many repeats the key of another. Two full censuses give one in two.
constexpr std::size_t kPointsPerRepeat = 4;

/// Stacked patterns repeat a place or a point's number between their parts, and seldom within a part. These are the
/// highest values of `Recurrence::within` that count as a sign. Places get more room, since stems may share one.
constexpr double kMostPlacesWithin = 0.7;
constexpr double kMostNumbersWithin = 0.05;

/// The signs of stacking are listed from the strongest to the weakest.
enum class StackingSign { kPlacesRecur, kNumbersRecur, kName };

using Stems = std::initializer_list<std::string_view>;

/// A long stem may be any part of the word. A short stem would match by accident, so it must be the whole word, perhaps
/// followed by "id" or "nr".
bool has_stem(const std::string& word, Stems stems) {
  constexpr std::size_t kLongestShortStem = 4;
  return std::any_of(stems.begin(), stems.end(), [&](std::string_view stem) {
    return stem.size() > kLongestShortStem
               ? word.find(stem) != std::string::npos
               : word == stem || word == std::string(stem) + "id" || word == std::string(stem) + "nr";
  });
}

bool names_one_of(const std::string& name, Stems stems) {
  const auto words = words_in(name);
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) { return has_stem(word, stems); });
}

enum class SamplingUnit { kNone, kPerhaps, kSurely };

/// Returns how surely the name is that of a unit of sampling. A name with any other word of three letters or more, such
/// as `year_planted`, is not.
SamplingUnit unit_of_sampling(const std::string& name) {
  SamplingUnit unit = SamplingUnit::kNone;
  for (const std::string& word : words_in(name)) {
    if (has_stem(word, {"image",  "img",     "immagine", "bild",     "bildnummer", "slide",   "fov",
                        "plot",   "subplot", "parcel",   "parzelle", "placette",   "fläche",  "flaeche",
                        "koeala", "census",  "censo",    "inventa",  "inventur",   "aufnahme"})) {
      unit = SamplingUnit::kSurely;
    } else if (has_stem(word, {"file",  "filename", "datei",   "fichier",    "section",  "schnitt", "slice",
                               "roi",   "field",    "frame",   "scene",      "well",     "core",    "sample",
                               "probe", "muestra",  "amostra", "chantillon", "patient",  "subject", "site",
                               "stand", "quadrat",  "survey",  "visit",      "year",     "jahr",    "année",
                               "annee", "año",      "ano",     "anno",       "replicate"})) {
      unit = std::max(unit, SamplingUnit::kPerhaps);
    } else if (word.size() > 2 &&
               !has_stem(word, {"num", "number", "nummer", "numero", "name", "code", "metadata", "view"})) {
      return SamplingUnit::kNone;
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

/// The points, divided into parts by their values in one column.
struct Partition {
  std::size_t column;
  std::vector<std::uint32_t> codes;  ///< Each point has the number of its part, counted from 0.
  std::vector<double> sizes;
  bool is_in_runs = true;  ///< The rows of each part stand together in the table.

  /// Returns the probability that two points drawn at random are in the same part.
  [[nodiscard]] double chance() const {
    double pairs = 0;
    for (const double size : sizes) pairs += size * (size - 1);
    return pairs / (static_cast<double>(codes.size()) * static_cast<double>(codes.size() - 1));
  }
};

std::optional<Partition> partition_by(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                                      bool only_runs) {
  Partition partition{column};
  std::unordered_map<std::string_view, std::uint32_t> codes;
  for (const std::size_t row : rows) {
    const auto [entry, is_new] = codes.try_emplace(table.cell(row, column), codes.size());
    if (is_new) partition.sizes.push_back(0);
    partition.is_in_runs = partition.is_in_runs && (is_new || entry->second == partition.codes.back());
    if (codes.size() * kLeastMeanPartSize > rows.size() || (only_runs && !partition.is_in_runs)) return std::nullopt;
    partition.codes.push_back(entry->second);
    ++partition.sizes[entry->second];
  }
  return codes.size() > 1 ? std::optional(std::move(partition)) : std::nullopt;
}

/// Sorts the points by a key, such as their place or their number, to find the points that share a key.
class Recurrence {
 public:
  template <class Key>
  Recurrence(std::size_t count, const Key& key_of) {
    for (std::uint32_t k = 0; k < count; ++k) keys_.emplace_back(key_of(k), k);
    std::sort(keys_.begin(), keys_.end());
    for (std::size_t k = 1; k < count; ++k) repeats_ += keys_[k].first == keys_[k - 1].first ? 1 : 0;
  }

  [[nodiscard]] bool is_common() const { return kPointsPerRepeat * repeats_ >= keys_.size(); }

  /// Counts the pairs of points that share both a key and a part, and divides by the count that chance would give.
  /// Returns infinity if chance would give too few pairs to tell.
  [[nodiscard]] double within(const Partition& partition) const {
    double pairs = 0;
    constexpr double kLeastExpectedPairs = 5;
    double together = 0;
    // For each part, we keep the last run of equal keys in which it occurred, and how often it occurred there.
    std::vector<std::pair<std::size_t, double>> seen(partition.sizes.size());
    for (std::size_t k = 0, run = 0; k < keys_.size(); ++k) {
      if (keys_[k].first != keys_[run].first) run = k;
      auto& [last_run, count] = seen[partition.codes[keys_[k].second]];
      if (std::exchange(last_run, run) != run) count = 0;
      together += count++;
      pairs += static_cast<double>(k - run);
    }
    return pairs * partition.chance() >= kLeastExpectedPairs ? together / (pairs * partition.chance()) : kInfinity;
  }

 private:
  std::vector<std::pair<std::size_t, std::uint32_t>> keys_;
  std::size_t repeats_ = 0;
};

/// Returns whether the parts cover the same ground, judged by how often a point's nearest neighbour is in another part.
bool overlap(const Partition& partition, const PointTree& tree) {
  constexpr std::size_t kPointsTried = 1000;  // A sample is enough to estimate the share.
  // Parts that lie on top of each other mix about as much as shuffled labels would, and parts that lie side by side
  // hardly mix. The threshold is midway.
  constexpr double kLeastMixing = 0.5;
  double tried = 0;
  double mixed = 0;
  for (std::uint32_t self = 0; self < tree.size(); self += tree.size() / kPointsTried + 1, ++tried) {
    std::pair<double, std::uint32_t> nearest{kInfinity, self};
    tree.search(tree.points()[self], [&](std::uint32_t k) {
      if (k != self) nearest = std::min(nearest, {squared_length(tree.points()[k] - tree.points()[self]), k});
      return nearest.first;
    });
    mixed += partition.codes[tree.order()[self]] != partition.codes[tree.order()[nearest.second]] ? 1 : 0;
  }
  return mixed >= kLeastMixing * tried * (1 - partition.chance());
}

/// Returns whether every part is a thin strip. The rows of a lattice are not stacked, although their points have
/// neighbours in other rows.
bool are_lines(const Partition& partition, const std::vector<Point>& points, const Box& whole) {
  constexpr double kWidestStrip = 0.1;  // This is a share of the whole width or height.
  std::vector<Box> boxes(partition.sizes.size());
  for (std::size_t k = 0; k < points.size(); ++k) boxes[partition.codes[k]].extend(points[k]);
  return std::all_of(boxes.begin(), boxes.end(), [&](const Box& box) {
    return box.width() < kWidestStrip * whole.width() || box.height() < kWidestStrip * whole.height();
  });
}

/// Returns false for a column whose first cells have decimals, as those are measurements.
bool may_number_points(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  constexpr std::size_t kRowsTried = 20;
  return std::none_of(rows.data(), rows.data() + std::min(rows.size(), kRowsTried), [&](std::size_t row) {
    return table.cell(row, column).find_first_of(".,") != std::string_view::npos;
  });
}

std::optional<std::size_t> find_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                         const std::vector<Point>& points, const std::set<std::size_t>& taken) {
  if (rows.size() < kLeastStackedPoints) return std::nullopt;
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < std::min(kColumnsSearchedForStacking, table.own_columns().size()); ++k) {
    if (!taken.contains(k)) columns.push_back(k);
  }
  if (columns.empty()) return std::nullopt;
  const Recurrence places(points.size(), [&](std::size_t k) {
    return std::hash<double>()(points[k].x) * 31 + std::hash<double>()(points[k].y) * 17 +
           std::hash<double>()(points[k].z);
  });
  std::vector<Partition> candidates;
  for (const std::size_t column : columns) {
    if (table.columns()[column].empty() || names_a_kind_of_point(table.columns()[column])) continue;
    if (auto partition =
            partition_by(table, column, rows,
                         !places.is_common() && unit_of_sampling(table.columns()[column]) != SamplingUnit::kSurely))
      candidates.push_back(std::move(*partition));
  }
  if (candidates.empty()) return std::nullopt;
  const PointTree tree(points);
  std::erase_if(candidates, [&](const Partition& partition) {
    return are_lines(partition, points, tree.box()) || !overlap(partition, tree);
  });

  // The smallest entry wins. Entries are ordered by the sign, then by its strength, then by whether the column is named
  // like a unit of sampling, and last by the column.
  std::vector<std::tuple<StackingSign, double, bool, std::size_t>> found;
  const auto offer = [&](StackingSign sign, double strength, const Partition& partition) {
    found.emplace_back(sign, strength, unit_of_sampling(table.columns()[partition.column]) == SamplingUnit::kNone,
                       partition.column);
  };
  for (const Partition& partition : candidates) {
    // The ratio is rounded to tenths, so that of two similar columns the one with the coarser parts wins.
    if (places.is_common() && places.within(partition) < kMostPlacesWithin)
      offer(StackingSign::kPlacesRecur, std::round(10 * places.within(partition)) + 0.1 * (1 - partition.chance()),
            partition);
    const SamplingUnit unit = is_an_image_file(table.cell(rows[0], partition.column))
                                  ? SamplingUnit::kSurely
                                  : unit_of_sampling(table.columns()[partition.column]);
    if (unit >= (partition.is_in_runs ? SamplingUnit::kPerhaps : SamplingUnit::kSurely))
      offer(StackingSign::kName, partition.chance(), partition);
  }
  std::erase_if(candidates, [](const Partition& partition) { return !partition.is_in_runs; });
  for (const std::size_t column : columns) {
    if (candidates.empty() || !may_number_points(table, column, rows)) continue;
    const Recurrence numbers(rows.size(),
                             [&](std::size_t k) { return std::hash<std::string_view>()(table.cell(rows[k], column)); });
    for (const Partition& partition : candidates) {
      // Trees may be numbered within each species, so recurring numbers prove nothing if the label is a plain word.
      const std::string_view label = table.cell(rows[0], partition.column);
      const bool may_be_a_kind = label.size() > 2 && label.find_first_of("0123456789") == std::string_view::npos &&
                                 !names_one_of(table.columns()[column], {"object", "cell"});
      if (!may_be_a_kind && numbers.is_common() && numbers.within(partition) < kMostNumbersWithin)
        offer(StackingSign::kNumbersRecur, -partition.chance(), partition);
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
