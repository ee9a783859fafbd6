#include "io/checks/stacking.hpp"

#include "core/base/text.hpp"
#include "io/checks/label_names.hpp"
#include "io/checks/partition.hpp"

namespace marklab {
namespace {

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

/// Returns whether the rows change their part far less often than shuffled rows would. That still holds if some rows
/// were appended later.
bool is_mostly_in_runs(const Partition& partition) {
  constexpr double kMostShareOfChanges = 0.35;
  const double changes_by_chance = (1 - partition.chance()) * static_cast<double>(partition.codes.size());
  return partition.is_in_runs() || static_cast<double>(partition.runs) <= kMostShareOfChanges * changes_by_chance;
}

std::optional<std::size_t> find_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                         const std::vector<Point>& points, const std::set<std::size_t>& taken) {
  if (rows.size() < kLeastStackedPoints) return std::nullopt;
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < std::min(kColumnsSearchedForLabels, table.own_columns().size()); ++k) {
    if (!taken.contains(k)) columns.push_back(k);
  }
  if (columns.empty()) return std::nullopt;
  const Recurrence places(points.size(), [&](std::size_t k) {
    return std::hash<double>()(points[k].x) * 31 + std::hash<double>()(points[k].y) * 17 +
           std::hash<double>()(points[k].z);
  });
  // Beside the numbers of tracked objects, a time is the frame of a film.
  const bool has_tracks = std::any_of(columns.begin(), columns.end(), [&](std::size_t column) {
    return names_one_of(table.columns()[column], {"track", "trajectory", "particle"});
  });
  const auto unit_of = [&](std::size_t column) {
    const std::string& name = table.columns()[column];
    const bool is_sure =
        is_an_image_file(table.cell(rows[0], column)) || (has_tracks && names_one_of(name, {"t", "time", "slice"}));
    return is_sure ? SamplingUnit::kSurely : unit_of_sampling(name);
  };
  std::vector<Partition> candidates;
  for (const std::size_t column : columns) {
    if (table.columns()[column].empty() || names_a_kind_of_point(table.columns()[column])) continue;
    auto partition = partition_by(table, column, rows, rows.size() / kLeastMeanPartSize);
    if (partition && (places.is_common() || unit_of(column) == SamplingUnit::kSurely || is_mostly_in_runs(*partition)))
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
    if (unit_of(partition.column) >= (is_mostly_in_runs(partition) ? SamplingUnit::kPerhaps : SamplingUnit::kSurely))
      offer(StackingSign::kName, partition.chance(), partition);
  }
  std::erase_if(candidates, [](const Partition& partition) { return !partition.is_in_runs(); });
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
