#include "io/checks/size_effects.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "inference/nulls/matched_runs.hpp"
#include "io/checks/label_names.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Calls `visit(point, value)` for at least those points whose value is not 0.
template <class Visit>
void for_each_value(const Marks& marks, const Visit& visit) {
  for (std::size_t k = 0; k < marks.values.size(); ++k) visit(k, marks.values[k]);
  for (std::size_t k = 0; marks.sparse && k < marks.sparse->points.size(); ++k)
    visit(marks.sparse->points[k], marks.sparse->values[k]);
}

/// Returns how many of the marks plainly rise with the sizes. If the sizes are the marks' total, each mark is compared
/// with the total of the others.
std::size_t count_followers(const std::vector<const Marks*>& marks, const std::vector<double>& sizes, bool are_totals) {
  // An unrelated mark has so large a correlation about once in a thousand times, or more often if it is very sparse.
  constexpr double kLeastStandardErrors = 3;
  const auto points = static_cast<double>(sizes.size());
  const double mean_size = mean(sizes);
  const double size_squares = variance(sizes) * (points - 1);
  return std::count_if(marks.begin(), marks.end(), [&](const Marks* mark) {
    double sum = 0;
    double squares = 0;
    double products = 0;
    for_each_value(*mark, [&](std::size_t point, double value) {
      sum += value;
      squares += square(value);
      products += value * (sizes[point] - mean_size);
    });
    squares -= square(sum) / points;
    const double other_squares = are_totals ? size_squares - 2 * products + squares : size_squares;
    if (are_totals) products -= squares;
    return squares > 0 && other_squares > 0 &&
           products * std::sqrt(points / (squares * other_squares)) > kLeastStandardErrors;
  });
}

}  // namespace

bool names_a_total(const std::string& name) {
  return names_one_of(lower(name), {"total", "count", "umi", "umis", "sum", "transcript", "library"});
}

bool names_a_size(const std::string& name) {
  const auto is_size = [](const std::string& word) {
    return names_a_total(word) || names_one_of(word, {"area", "volume", "size"});
  };
  const auto is_filler = [](const std::string& word) {
    return word.size() <= 3 || names_one_of(word, {"cell", "nucleus", "nuclear", "spatial", "xenium", "vizgen", "shape",
                                                   "nanostring", "pixel", "micron", "genes", "feature", "factor"});
  };
  auto words = words_in(lower(name));
  // "CD3 count" is the count of one marker, and not a size.
  if (std::erase_if(words, is_size) == 0 || !std::all_of(words.begin(), words.end(), is_filler)) return false;
  return !names_a_total(name) || std::all_of(words.begin(), words.end(), [](const std::string& word) {
    return word.size() > 3 || word == "n" || word == "rna" || word == "by";
  });
}

bool are_counts(std::span<const double> values) {
  return std::none_of(values.begin(), values.end(),
                      [](double value) { return value < 0 || value > std::floor(value); });
}

std::vector<Marks> size_columns(const Table& table, const std::vector<std::size_t>& rows) {
  std::vector<Marks> columns;
  for (std::size_t column = 0; column < table.own_columns().size(); ++column) {
    if (!names_a_size(table.columns()[column]) || !table.problem(column).empty()) continue;
    try {
      Marks sizes{table.columns()[column], table.numbers(column, rows)};
      if (sizes.is_finite()) columns.push_back(std::move(sizes));
    } catch (const InputError&) {
      continue;  // A column that is not used need not be readable.
    }
  }
  std::stable_partition(columns.begin(), columns.end(), [](const Marks& sizes) { return names_a_total(sizes.name); });
  return columns;
}

ReadingDoubts doubts_about_size_effects(const Table& table, const std::vector<std::size_t>& rows,
                                        const std::vector<Marks>& marks) {
  // Sparse genes follow the size too faintly to show it, so a share this small already counts as many.
  constexpr std::size_t kMarksPerFollower = 4;
  constexpr std::size_t kLeastFollowers = 3;
  std::vector<const Marks*> counts;
  std::vector<double> totals(rows.size());
  for (const Marks& mark : marks) {
    if (mark.is_categorical() || !mark.problem.empty() || names_a_size(mark.name) ||
        !are_counts(mark.sparse ? mark.sparse->values : mark.values))
      continue;
    bool has_counts = false;
    for_each_value(mark, [&](std::size_t point, double value) {
      totals[point] += value;
      has_counts = has_counts || value > 0;
    });
    if (has_counts) counts.push_back(&mark);
  }
  if (rows.size() < 2 || counts.empty()) return {};
  std::vector<Marks> sizes = size_columns(table, rows);
  // A few marks are still part of a panel if they come from a large matrix, or if the table has the total counts.
  const bool is_of_panel = (table.joined() != nullptr && table.joined()->names().size() >= kLeastMarksOfPanel) ||
                           (!sizes.empty() && names_one_of(lower(sizes[0].name), {"count", "umi", "umis"}));
  if (counts.size() < kLeastMarksOfPanel && !is_of_panel) return {};
  const bool tries_totals = counts.size() >= kLeastMarksOfPanel;
  if (tries_totals) sizes.insert(sizes.begin(), {std::string(kTotalOfMarks), std::move(totals)});
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    const bool is_total = tries_totals && k == 0;
    const std::size_t followers = count_followers(counts, sizes[k].values, is_total);
    if (followers >= std::min(kLeastFollowers, counts.size()) && kMarksPerFollower * followers >= counts.size()) {
      return {reading_doubt::CountsFollowSize{
          .size = sizes[k].name, .is_total = is_total, .followers = followers, .marks = counts.size()}};
    }
  }
  return {};
}

}  // namespace marklab
