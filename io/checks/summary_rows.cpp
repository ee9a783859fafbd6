#include "io/checks/summary_rows.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"

namespace marklab {
namespace {

/// Labels are looked for in this many last rows. A summary must also sum up at least this many rows, because fewer
/// match too easily.
constexpr std::size_t kFootRows = 6;

/// A row is refused if a real point would match a summary so closely with less than this probability. A higher value
/// would refuse more real points.
constexpr double kMostChanceOfMatch = 3e-4;

/// A mark that does not match makes a summary this many times less believable. It does not rule a summary out, because
/// the mark may have another kind of mean than the coordinates.
constexpr double kMismatchPenalty = 30;

/// A row that is labelled by a word is refused within this many standard deviations of a summary.
constexpr double kNearSummary = 0.08;

/// The summaries of one column's values, without those that are missing.
struct Summaries {
  static constexpr std::array kNames{"mean", "median", "sum", "standard deviation", "least", "greatest"};
  /// Only the first kinds betray a summary by themselves. A real point may well have the least or the greatest value.
  static constexpr std::size_t kTellingKinds = 4;
  std::array<double, 6> values{kNaN, kNaN, kNaN, kNaN, kNaN, kNaN};
  double spread = 0;

  /// The median takes most of the time, and is NaN unless it is wanted.
  Summaries(std::vector<double> known, bool with_median) {
    std::erase_if(known, [](double value) { return std::isnan(value); });
    if (known.size() < 2) return;
    spread = std::sqrt(variance(known));
    const double centre = mean(known);
    const auto [least, most] = std::minmax_element(known.begin(), known.end());
    values = {
        centre, with_median ? quantile(known, 0.5) : kNaN, centre * static_cast<double>(known.size()), spread, *least,
        *most};
  }
};

/// Returns one unit in the last decimal that the value needs, such as 0.01 for 3.25.
double rounding_of(double value) {
  // Both are relative to the value. We look at about nine digits, and ignore the error of the binary representation.
  constexpr double kFinestUnit = 1e-9;
  constexpr double kBinaryError = 1e-12;
  double unit = 1;
  while (unit > kFinestUnit * std::abs(value) && std::abs(std::remainder(value, unit)) > kBinaryError * std::abs(value))
    unit /= 10;
  return unit;
}

/// Returns a rough probability that a real point would match this kind of summary so closely. The result is 1 if the
/// row's coordinates do not match.
double chance_of_match(const std::vector<Summaries>& above, std::size_t kind,
                       const std::vector<std::vector<double>>& columns, std::size_t row) {
  double chance = 1;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const double value = columns[k][row];
    if (k >= 2 && std::isnan(value)) continue;
    const bool matches = std::abs(value - above[k].values.at(kind)) <= rounding_of(value);
    if (!matches && k < 2) return 1;
    chance *= matches ? std::min(1.0, rounding_of(value) / above[k].spread) : kMismatchPenalty;
  }
  return chance;
}

/// Returns false if the value cannot match the median of the others, because most of them lie well to one side of it.
bool may_be_median(double value, std::span<const double> others) {
  const double margin = 2 * rounding_of(value);
  std::size_t below = 0;
  std::size_t above = 0;
  std::size_t known = 0;
  for (const double other : others) {
    below += other < value - margin ? 1 : 0;
    above += other > value + margin ? 1 : 0;
    known += std::isnan(other) ? 0 : 1;
  }
  return 2 * std::max(below, above) <= known;
}

std::vector<Summaries> summaries_between(const std::vector<std::vector<double>>& columns, std::size_t first,
                                         std::size_t end, bool with_medians = true) {
  std::vector<Summaries> found;
  found.reserve(columns.size());
  for (const auto& column : columns)
    found.emplace_back(std::vector(column.data() + first, column.data() + end), with_medians);
  return found;
}

[[noreturn]] void refuse_summary(const Table& table, std::size_t row, std::size_t kind) {
  const std::string_view label = table.cell(row, 0);
  fail("{}, row {}{}: it holds the {} of the other rows, so it is not a point. Remove the row", table.name(),
       table.line(row), is_word(label) ? " (" + quote(label) + ")" : "", Summaries::kNames.at(kind));
}

/// Looks at rows that start with a word, where at least four in five rows start with a number. Such a row is refused if
/// it comes near a summary. This finds labels in any language.
ReadingDoubts doubts_about_labelled_rows(const Table& table, std::span<const std::size_t> rows,
                                         std::vector<std::vector<double>> columns) {
  std::vector<std::pair<std::size_t, Point>> labelled;
  std::size_t numbered = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string_view label = table.cell(rows[k], 0);
    numbered += label.find_first_of("0123456789") != std::string_view::npos ? 1 : 0;
    if (label.find_first_of("0123456789") != std::string_view::npos || label.size() < 2 || is_missing(label) ||
        std::isnan(columns[0][k] + columns[1][k]))
      continue;
    labelled.emplace_back(rows[k], Point{std::exchange(columns[0][k], kNaN), std::exchange(columns[1][k], kNaN)});
  }
  if (labelled.empty() || labelled.size() > kMostSummaryRows || 5 * numbered < 4 * rows.size()) return {};
  const auto others = summaries_between(columns, 0, rows.size());
  for (const auto& [row, place] : labelled) {
    for (std::size_t kind = 0; kind < Summaries::kNames.size(); ++kind) {
      const Point gap{(place.x - others[0].values.at(kind)) / others[0].spread,
                      (place.y - others[1].values.at(kind)) / others[1].spread};
      if (length(gap) <= (kind < Summaries::kTellingKinds ? kNearSummary : 0)) refuse_summary(table, row, kind);
    }
  }
  if (labelled.back().first != rows.back()) return {};
  return {reading_doubt::UnnumberedLastRow{.file = table.name(), .label = std::string(table.cell(rows.back(), 0))}};
}

}  // namespace

ReadingDoubts doubts_about_summary_rows(const Table& table, std::span<const std::size_t> rows,
                                        const std::vector<std::vector<double>>& columns) {
  const auto check = [&](std::size_t first, std::size_t end) {
    const std::size_t first_suspect = first > 0 ? 0 : end;
    const std::size_t end_of_suspects = first > 0 ? first : rows.size();
    const double* xs = columns[0].data();
    const bool needs_medians = std::any_of(xs + first_suspect, xs + end_of_suspects, [&](double x) {
      return may_be_median(x, {xs + first, xs + end});
    });
    const auto body = summaries_between(columns, first, end, needs_medians);
    for (std::size_t row = first_suspect; row < end_of_suspects; ++row) {
      for (std::size_t kind = 0; kind < Summaries::kTellingKinds; ++kind) {
        if (chance_of_match(body, kind, columns, row) < kMostChanceOfMatch) refuse_summary(table, rows[row], kind);
      }
    }
  };
  if (rows.size() <= kFootRows) return {};
  // Several summary rows all sum up the same rows above them, so we try each number of rows at the foot.
  for (std::size_t foot = 1; foot <= kMostSummaryRows && foot + kFootRows <= rows.size(); ++foot)
    check(0, rows.size() - foot);
  check(1, rows.size());
  return doubts_about_labelled_rows(table, rows, columns);
}

ReadingDoubts doubts_about_last_rows(const Table& table, std::span<const std::size_t> rows) {
  if (rows.size() <= 2 * kFootRows) return {};
  ReadingDoubts doubts;
  const std::set<std::string> labels{"mean", "average", "avg", "median", "total", "sum", "sd", "stdev", "min", "max"};
  for (const std::size_t row : rows.last(kFootRows)) {
    for (std::size_t column = 0; column < table.own_columns().size(); ++column) {
      const std::string_view cell = table.cell(row, column);
      if (!labels.contains(lower(cell))) continue;
      if (std::count_if(rows.begin(), rows.end(),
                        [&](std::size_t other) { return table.cell(other, column) == cell; }) > 1)
        continue;
      // A short label, such as "sd" or "max", could as well be the code of a species or a state.
      if (cell.size() <= 3 && lower(cell) != "avg") {
        doubts.emplace_back(reading_doubt::SummaryLabel{.file = table.name(),
                                                        .line = table.line(row),
                                                        .column = table.columns()[column],
                                                        .label = std::string(cell)});
        continue;
      }
      fail("{}: {} labels a summary, not a point. Remove the row", table.place(row, column), quote(cell));
    }
  }
  std::size_t row = 1;
  while (row < table.size() && table.line(row) == table.line(row - 1) + 1) ++row;
  if (row <= rows.back() && row + kFootRows >= table.size()) {
    doubts.emplace_back(reading_doubt::LastRowsApart{.file = table.name(), .first_line = table.line(row)});
  }
  return doubts;
}

}  // namespace marklab
