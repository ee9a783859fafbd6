#include "io/checks/coordinate_columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/degrees.hpp"
#include "io/checks/label_names.hpp"
#include "io/checks/remedy.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Returns a column's numbers in these rows, without insisting on one decimal mark. Returns no numbers if any cell is a
/// word.
std::vector<double> lenient_numbers(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  std::vector<double> values;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, column);
    if (is_word(cell)) return {};
    values.push_back(number_with(cell, cell.find(',') == std::string_view::npos ? '.' : ',').value_or(kNaN));
  }
  return values;
}

/// Returns how many different offsets take the `within` coordinates to the `whole` ones. The result is 0 if so many are
/// needed that the columns seem unrelated, and 1 if `whole` spans hardly more than `within`.
std::size_t count_offsets(const std::vector<double>& within, const std::vector<double>& whole) {
  constexpr std::size_t kLeastPoints = 20;  // Fewer points could share their offsets by chance.
  // Offsets are sorted into bins, whose width is one of these shares of the span of `within`. The coarse bins allow for
  // coordinates that were rounded.
  constexpr double kFineBin = 1e-4;
  constexpr double kCoarseBin = 0.03;
  // The bins are shifted by an odd fraction, so that round offsets do not fall on their edges.
  constexpr double kBinShift = 0.37;
  // Between unrelated columns, the offsets fill about as many bins as the values do.
  constexpr std::size_t kLeastValuesPerOffset = 3;
  // Two quadrats side by side span twice as much as one, whereas a shifted copy of a column spans the same.
  constexpr double kLeastSpanRatio = 1.5;
  // Tiles that are numbered row by row rise with x, and jump by an offset with each row, as a coordinate in another
  // unit would. But a coordinate in whole numbers, such as pixels, takes at least this many steps across a quadrat.
  constexpr double kLeastStepsOfCoordinate = 100;

  std::vector<Point> both;
  for (std::size_t k = 0; k < whole.size(); ++k) {
    if (!std::isnan(within[k] + whole[k])) both.push_back({within[k], whole[k]});
  }
  if (both.size() < kLeastPoints) return 0;
  // The whole coordinates may have another unit or direction. Neighbouring rows mostly share an offset, so the median
  // slope between them estimates the scale.
  std::vector<double> slopes;
  for (std::size_t k = 1; k < both.size(); ++k) {
    if (both[k].x != both[k - 1].x) slopes.push_back((both[k].y - both[k - 1].y) / (both[k].x - both[k - 1].x));
  }
  if (slopes.empty()) return 0;
  const Box box = Box::of(both);
  double slope = quantile(slopes, 0.5);
  const bool has_whole_numbers =
      std::all_of(both.begin(), both.end(), [](Point pair) { return pair.y == std::floor(pair.y); });
  if (has_whole_numbers && std::abs(slope) * box.width() < kLeastStepsOfCoordinate) slope = 1;
  for (const auto& [scale, fineness] :
       {std::pair{1.0, kFineBin}, {-1.0, kFineBin}, {slope, kFineBin}, {1.0, kCoarseBin}, {slope, kCoarseBin}}) {
    const double step = fineness * std::abs(scale) * box.width();
    if (!(step > 0)) continue;
    std::vector<double> offsets;
    std::vector<double> values;
    for (const Point pair : both) {
      offsets.push_back(std::floor((pair.y - scale * pair.x) / step + kBinShift));
      values.push_back(std::floor(pair.y / step));
    }
    const std::size_t count = distinct(offsets).size();
    if (kLeastValuesPerOffset * count <= distinct(values).size())
      return box.height() > kLeastSpanRatio * std::abs(scale) * box.width() ? count : 1;
  }
  return 0;
}

}  // namespace

void refuse_degree_names(const Table& table, const Coordinates& coordinates) {
  if (table.given() != nullptr && table.given()->are_degrees && coordinates.x.name() == "x")
    refuse_degrees(table.name() + ", obsm");
  for (const auto column : {coordinates.x.column(), coordinates.y.column()}) {
    if (column && (names_degrees(table.columns()[*column]) || names_degrees(table.unit(*column))))
      refuse_degrees(table.name() + ", column " + quote(table.columns()[*column]));
  }
}

bool states_a_unit(const Table& table, const Coordinates& coordinates) {
  const std::string unit(table.unit(coordinates.x.column().value_or(0)));
  const auto words = words_in(coordinates.x.name() + " " + unit);
  return std::any_of(words.begin(), words.end(), is_unit);
}

ReadingDoubts doubts_about_coordinate_names(const Table& table, const Coordinates& coordinates,
                                            const std::vector<Point>& points, const Space* given_space) {
  // Sizes, such as the widths of crowns, would hardly span this share of the space's longer side.
  constexpr double kFillingShare = 0.7;
  const std::string& x = coordinates.x.name();
  const auto& known = table.recognised();
  const bool is_of_export = known && known->x == coordinates.x.column();
  if (!coordinates.is_guess || is_of_export || names_a_position(x) || names_degrees(x)) return {};
  if (given_space != nullptr && Box::of(points).longer_side() > kFillingShare * given_space->box().longer_side())
    return {};
  return {reading_doubt::CoordinatesMayBeSizes{.file = table.name(), .x = x, .y = coordinates.y.name()}};
}

void require_whole_coordinates(const Table& table, const Coordinates& coordinates,
                               const std::vector<std::size_t>& rows) {
  // These numbers bound the work on a large table. We try about kRuns runs of rows in the first columns.
  constexpr std::size_t kColumnsSearched = 100;
  constexpr std::size_t kRuns = 50;
  constexpr std::size_t kRunLength = 12;
  if (!coordinates.is_guess) return;
  // The sample has runs of neighbouring rows, because the rows of a run are likely to lie in one field of view.
  std::vector<std::size_t> sample;
  for (std::size_t start = 0; start < rows.size(); start += std::max(kRunLength, rows.size() / kRuns)) {
    sample.insert(sample.end(), rows.data() + start, rows.data() + std::min(rows.size(), start + kRunLength));
  }
  const std::array own{coordinates.x.column().value_or(0), coordinates.y.column().value_or(0)};
  const std::array within{lenient_numbers(table, own[0], sample), lenient_numbers(table, own[1], sample)};
  // For each axis, we keep the highest count of offsets and the column that has it.
  std::array<std::pair<std::size_t, std::size_t>, 2> best{};
  for (std::size_t k = 0;
       k < std::min(kColumnsSearched, table.own_columns().size()) && !within[0].empty() && !within[1].empty(); ++k) {
    if (k == own[0] || k == own[1] || names_a_quadrat(table.columns()[k])) continue;
    const auto values = lenient_numbers(table, k, sample);
    for (const std::size_t axis : {0, 1}) {
      if (const std::size_t count = count_offsets(within.at(axis), values); count > best.at(axis).first)
        best.at(axis) = {count, k};
    }
  }
  if (best[0].first * best[1].first < 2 || best[0].second == best[1].second) return;
  const std::string& x = table.columns()[best[0].second];
  const std::string& y = table.columns()[best[1].second];
  // Once x and y are named, the entry of obsm is read only if it is named too.
  OptionValues remedy{{"x", x}, {"y", y}};
  const bool has_obsm = table.given() != nullptr && table.given()->has_obsm;
  if (has_obsm) remedy.emplace_back("obsm", table.given()->obsm_key);
  const auto options_for = [&](const std::string& x_name, const std::string& y_name) {
    const std::string both = spelt_coordinates(x_name, y_name);
    return has_obsm ? spelt_together({both, spelt("obsm", table.given()->obsm_key)}) : both;
  };
  fail_with_remedy(std::move(remedy),
                   "{}: {} and {} seem to be measured within quadrats or fields of view, and {} and {} across all of "
                   "them. To use the second pair, give {}. If you do mean the first pair, give {}",
                   table.name(), quote(coordinates.x.name()), quote(coordinates.y.name()), quote(x), quote(y),
                   options_for(x, y), options_for(coordinates.x.name(), coordinates.y.name()));
}

}  // namespace marklab
