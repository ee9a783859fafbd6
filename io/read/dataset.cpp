#include "io/read/dataset.hpp"

#include <map>
#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/nulls/null_model.hpp"
#include "io/read/cell_values.hpp"
#include "io/read/network_file.hpp"
#include "io/read/suspect_data.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

std::string list_rows(const std::vector<std::size_t>& lines) {
  constexpr std::size_t kShown = 8;
  std::vector<std::string> shown;
  for (std::size_t k = 0; k < std::min(lines.size(), kShown); ++k) shown.push_back(std::to_string(lines[k]));
  return (lines.size() == 1 ? "row " : "rows ") + join(shown) + (lines.size() > kShown ? ", …" : "");
}

template <class T>
std::vector<T> picked(const std::vector<T>& values, const std::vector<std::size_t>& kept) {
  std::vector<T> result;
  for (std::size_t k = 0; k < kept.size() && !values.empty(); ++k) result.push_back(values[kept[k]]);
  return result;
}

void refuse_outside(const RawPattern& raw, const std::vector<std::size_t>& kept, const Dataset& dataset,
                    bool may_drop) {
  const auto& outside = dataset.outside_rows;
  const std::string spans = describe_extent(Box::of(picked(raw.points, kept)));
  const Space& space = *dataset.pattern.space;
  const auto* network = dynamic_cast<const Network*>(&space);
  if (network != nullptr && (may_drop ? outside.size() == kept.size() : 2 * outside.size() > kept.size())) {
    fail<Untestable>(
        "{}: {} of {} points lie outside the network, farther than {} from any line. The points span {}, and the "
        "network {}. Are both in one unit and one reference system? If so, raise {}",
        raw.source, outside.size(), kept.size(), rounded(network->snap()), spans, describe_extent(network->extent()),
        spelt("snap"));
  }
  if (may_drop) return;
  fail("{}: {} of {} points lie outside the {} ({}). The points span {}. {}, or drop them with {}", raw.source,
       outside.size(), kept.size(), space.kind().name, list_rows(outside), spans,
       network != nullptr ? fmt::format("Raise {} from {}", spelt("snap"), rounded(network->snap()))
                          : fmt::format("Correct the {}", space.kind().name),
       spelt("outside", "drop"));
}

}  // namespace

std::vector<std::size_t> select_rows(const Table& table, const std::vector<std::string>& where) {
  auto rows = table.all_rows();
  for (const std::string& condition : where) {
    const std::size_t equals = condition.find('=');
    if (equals == std::string::npos) fail("the condition {} should read COLUMN=VALUE", quote(condition));
    const std::size_t column = table.column(trim(std::string_view(condition).substr(0, equals)));
    const std::string_view wanted = trim(std::string_view(condition).substr(equals + 1));
    const auto before = rows;
    const auto differs = [&](std::size_t row) { return table.cell(row, column) != wanted; };
    if (std::all_of(rows.begin(), rows.end(), differs) && parse_number(wanted)) {
      // The file may write 6 as 6.0 or 6,00.
      std::erase_if(rows, [&](std::size_t row) {
        return parse_number(replace_all(table.cell(row, column), ",", ".")) != parse_number(wanted);
      });
    } else {
      std::erase_if(rows, differs);
    }
    if (!rows.empty()) continue;
    std::vector<std::string> values;
    for (const auto& group : group_rows(table, column, before)) values.push_back(group.first);
    fail("{}: no rows {}have {} = {}. {}", table.name(),
         &condition == where.data() ? "" : "that meet the earlier conditions also ", quote(table.columns()[column]),
         quote(wanted), suggest(wanted, values));
  }
  return rows;
}

std::vector<std::pair<std::string, std::vector<std::size_t>>> group_rows(const Table& table, std::size_t column,
                                                                         const std::vector<std::size_t>& rows) {
  std::vector<std::pair<std::string, std::vector<std::size_t>>> groups;
  std::map<std::string_view, std::size_t> places;
  for (const std::size_t row : rows) {
    const auto [entry, is_new] = places.try_emplace(table.cell(row, column), groups.size());
    if (is_new) groups.push_back({std::string(entry->first), {}});
    groups[entry->second].second.push_back(row);
  }
  return groups;
}

Marks read_marks(const Table& table, std::size_t column, const std::vector<std::size_t>& rows, bool as_categories) {
  Marks marks{table.columns()[column]};
  if (table.given() != nullptr) {
    const Marks& given = table.given()->columns[column];
    return {given.name, picked(given.values, rows), given.categories};
  }
  // Cells such as "12 cm" or "<5" are spoilt numbers, not categories.
  constexpr std::size_t kMostNumberedCategories = 8;
  std::set<std::string_view> numbers;
  std::ptrdiff_t balance = 0;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, column);
    const std::size_t digit = cell.find_first_of("0123456789");
    const bool numeric = digit < cell.size() && (digit <= cell.find_first_not_of("<>~+-.,$ ") || is_number(cell));
    if (!is_missing(cell)) balance += numeric ? -1 : 1;
    if (numeric && numbers.size() <= kMostNumberedCategories && is_number(cell)) numbers.insert(cell);
  }
  if (!as_categories && (balance <= 0 || numbers.size() > kMostNumberedCategories)) {
    marks.values = table.numbers(column, rows);
    return marks;
  }
  std::map<std::string_view, double> codes;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, column);
    if (is_missing(cell, true)) {
      marks.values.push_back(kNaN);
      continue;
    }
    const auto [entry, is_new] = codes.try_emplace(cell, static_cast<double>(codes.size()));
    if (is_new) marks.categories.emplace_back(cell);
    marks.values.push_back(entry->second);
  }
  return marks;
}

Dataset load_dataset(const Table& table, const std::vector<std::size_t>& rows, const Selection& selection,
                     const Settings& settings) {
  const auto [x, y] = table.coordinates(selection.x, selection.y);
  RawPattern raw{.source = table.name(), .line = [&](std::size_t k) { return table.line(rows[k]); }};
  const auto xs = table.numbers(x, rows);
  const auto ys = table.numbers(y, rows);
  const GivenColumns* given = table.given();
  const bool has_z = !selection.z.empty() || (given != nullptr && given->z);
  const std::size_t z = has_z ? (selection.z.empty() ? *given->z : table.column(selection.z)) : table.columns().size();
  if (z == x || z == y) fail("{}: z is the same column as x or y", table.name());
  const auto zs = has_z ? table.numbers(z, rows) : std::vector<double>(rows.size());
  raw.axes = has_z ? 3 : 2;
  for (std::size_t k = 0; k < rows.size(); ++k) raw.points.push_back({xs[k], ys[k], zs[k]});
  const bool categories = !settings.statistics.empty() &&
                          std::all_of(settings.statistics.begin(), settings.statistics.end(),
                                      [](const Statistic& statistic) { return statistic.type->takes_categories(); });
  for (const std::string& name : selection.marks) {
    raw.marks.push_back(read_marks(table, table.column(name), rows, categories));
    if (std::count_if(raw.marks.begin(), raw.marks.end(),
                      [&](const Marks& marks) { return marks.name == raw.marks.back().name; }) > 1) {
      fail("the mark {} is given twice", quote(name));
    }
  }
  for (const std::size_t column : selection.given_marks)
    raw.marks.push_back(read_marks(table, column, rows, categories));
  if (given != nullptr && given->intensity) {
    raw.intensity = table.numbers(*given->intensity, rows);
  } else if (settings.intensity.method == IntensityMethod::kKnown) {
    fail("the intensity 'known' is for studies. For data, give it in a column, as column:NAME");
  } else if (settings.intensity.method == IntensityMethod::kColumn) {
    const std::size_t column = table.column(settings.intensity.column);
    raw.intensity = table.numbers(column, rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (raw.intensity[k] <= 0) fail("{}: an intensity must be above 0", table.place(rows[k], column));
    }
  }
  if (null_model_of(settings).needs_groups) {
    const std::size_t column =
        given != nullptr && given->groups ? *given->groups : table.column(settings.within_column);
    raw.groups = read_marks(table, column, rows, true).values;
  }
  Dataset dataset = clean_pattern(std::move(raw), selection);
  dataset.x_name = table.columns()[x];
  dataset.y_name = table.columns()[y];
  if (has_z) dataset.z_name = table.columns()[z];
  dataset.rows = picked(rows, dataset.rows);
  if (given == nullptr) check_last_rows(table, dataset.rows, dataset.notes);
  dataset.notes.insert(dataset.notes.begin(), table.notes().begin(), table.notes().end());
  return dataset;
}

Dataset clean_pattern(RawPattern raw, const Selection& selection) {
  std::vector<const std::vector<double>*> columns{&raw.intensity, &raw.groups};
  for (Marks& marks : raw.marks) {
    // A mark with no value at all is reported by itself, rather than costing the others every row.
    if (std::all_of(marks.values.begin(), marks.values.end(), [](double value) { return std::isnan(value); })) {
      marks = {.name = marks.name, .problem = "every value of the mark is missing"};
    }
    columns.push_back(&marks.values);
  }
  std::vector<std::size_t> kept;
  std::vector<std::size_t> missing;
  for (std::size_t k = 0; k < raw.points.size(); ++k) {
    const bool lacks = std::isnan(squared_length(raw.points[k])) ||
                       std::any_of(columns.begin(), columns.end(),
                                   [&](const auto* values) { return !values->empty() && std::isnan((*values)[k]); });
    lacks ? missing.push_back(raw.line(k)) : kept.push_back(k);
  }
  if (kept.empty()) fail<Untestable>("{}: no rows are left once those with missing values are dropped", raw.source);

  Dataset dataset{.pattern = {selection.region.around(picked(raw.points, kept), raw.axes, raw.source)},
                  .source = raw.source,
                  .missing_rows = missing};
  Pattern& pattern = dataset.pattern;
  for (const std::size_t k : kept) {
    const auto place = pattern.space->admit(raw.points[k]);
    place ? dataset.rows.push_back(k) : dataset.outside_rows.push_back(raw.line(k));
    if (!place) continue;
    pattern.points.push_back(*place);
    dataset.mean_move +=
        (length(*place - raw.points[k]) - dataset.mean_move) / static_cast<double>(dataset.rows.size());
    dataset.longest_move = std::max(dataset.longest_move, length(*place - raw.points[k]));
  }
  if (!dataset.outside_rows.empty()) refuse_outside(raw, kept, dataset, selection.drop_outside);
  dataset.notes = selection.region.notes;
  if (const auto* network = dynamic_cast<const Network*>(pattern.space.get())) {
    for (std::string& doubt : doubts_about_fit(*network, picked(raw.points, dataset.rows)))
      dataset.notes.push_back(std::move(doubt));
  }
  for (const auto& [rows, cause] :
       {std::pair{&dataset.missing_rows, std::string("with a missing value")},
        {&dataset.outside_rows, std::string("outside the ") + pattern.space->kind().name}}) {
    if (rows->empty()) continue;
    dataset.notes.push_back(fmt::format("Dropped {} {} ({}).", counted(rows->size(), "row"), cause, list_rows(*rows)));
  }
  pattern.intensity = picked(raw.intensity, dataset.rows);
  pattern.groups = group_codes(picked(raw.groups, dataset.rows));
  for (Marks& marks : raw.marks) {
    marks.values = picked(marks.values, dataset.rows);
    note_suspect_marks(marks, dataset.notes);
    pattern.marks.push_back(std::move(marks));
  }
  return dataset;
}

}  // namespace marklab
