#include "io/patterns/slide_data.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "inference/nulls/matched_runs.hpp"
#include "io/checks/renamed_marks.hpp"
#include "io/checks/size_effects.hpp"
#include "io/checks/suspect_marks.hpp"
#include "io/matrix/control_probes.hpp"
#include "io/patterns/slide_marks.hpp"
#include "io/tables/name_patterns.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

std::vector<std::size_t> rows_of(const std::vector<Dataset>& subsets) {
  std::vector<std::size_t> rows;
  for (const Dataset& subset : subsets) rows.insert(rows.end(), subset.rows.begin(), subset.rows.end());
  return rows;
}

/// Settles what the size is, and returns its value for each row of the table. There are no values for "none".
std::vector<double> choose_sizes(const Table& table, const std::vector<std::size_t>& rows, const SlideMarks& marks,
                                 const std::string& chosen, SlideData& data) {
  const bool are_counts = marks.contents() == SlideMarks::Contents::kCounts;
  data.size = !chosen.empty() ? chosen : std::string(are_counts ? kTotalOfMarks : kNoSize);
  if (data.size == kNoSize) return {};
  if (stands_for_total(table, data.size)) {
    data.marks_in_total = marks.totals().marks;
    require_several_marks(table, data.marks_in_total, spelt("size", "total"));
    for (const Marks& sizes : size_columns(table, rows)) {
      if (data.measured_size.empty() && !names_a_total(sizes.name)) data.measured_size = sizes.name;
    }
    return marks.totals().by_row;
  }
  const std::vector<double> values =
      at_place(spelt("size"), [&] { return TableValues(table, data.size).numbers(rows); });
  std::vector<double> by_row(table.size());
  for (std::size_t k = 0; k < rows.size(); ++k) by_row[rows[k]] = values[k];
  return by_row;
}

/// Normalising counts does not free them of the cells' sizes, since a small cell still has more zeros.
ReadingDoubts doubts_about_no_size(const Table& table, const std::vector<std::size_t>& rows, const SlideMarks& marks) {
  if (marks.totals().marks < kLeastMarksOfPanel) return {};
  const std::vector<Marks> sizes = size_columns(table, rows);
  const bool has_total_counts = !sizes.empty() && names_a_total(sizes[0].name);
  if (marks.contents() != SlideMarks::Contents::kNormalisedCounts && !has_total_counts) return {};
  return {reading_doubt::NormalisedCounts{sizes.empty() ? std::string(kTotalOfMarks) : sizes[0].name}};
}

/// Marks the user's own controls. Throws InputError if a name or pattern matches no mark.
void add_named_controls(const std::vector<std::string>& patterns, std::vector<SlideMark>& marks) {
  const std::vector<std::string> names = names_in(marks);
  for (const std::string& pattern : patterns) {
    const std::vector<std::size_t> matches = matching_names(names, pattern);
    if (matches.empty()) fail("{}: none of the screened marks matches {}", spelt("control"), quote(pattern));
    for (const std::size_t mark : matches) {
      if (marks[mark].control.empty()) marks[mark].control = pattern;
    }
  }
}

/// Describes each mark to the screen, and notes the rows in which a mark that will be tested has no value.
void add_marks(const SlideMarks& marks, std::size_t points, SlideData& data, std::vector<bool>& lacks_value) {
  const std::vector<double>& totals = marks.totals().by_row;
  const double all_counts = std::accumulate(totals.begin(), totals.end(), 0.0);
  const bool matches_counts =
      data.marks_in_total > 0 && marks.contents() == SlideMarks::Contents::kCounts && all_counts > 0;
  reading_doubt::MarkCostsRows most_lacking{};
  for (const SlideMarks::Mark& mark : marks.marks()) {
    SlideMark& added = data.slide.marks.emplace_back(
        SlideMark{mark.name, mark.survey.entries, kind_of_control(mark.name, mark.feature_type), mark.problem});
    data.mark_ids.push_back(mark.id);
    if (matches_counts && mark.is_in_total && mark.survey.holds_counts())
      added.share_of_total = mark.survey.sum / all_counts;
    // Such a mark is reported by itself. Otherwise it would cost all other marks most of their points.
    if (2 * mark.survey.missing.size() > points) added.problem = "most points have no number for the mark";
    if (!added.problem.empty()) continue;
    for (const std::uint32_t row : mark.survey.missing) lacks_value[row] = true;
    if (mark.survey.missing.size() > most_lacking.count) most_lacking = {mark.name, mark.survey.missing.size()};
    if (mark.by_row.values.empty()) continue;
    Marks kept{mark.name, mark.by_row.values};
    if (mark.survey.entries + mark.survey.missing.size() < points) kept.values.push_back(0);
    append(data.doubts, doubts_about_marks(kept));
  }
  // Losing fewer points than this costs the other marks little.
  constexpr std::size_t kPointsPerLoss = 20;
  if (marks.marks().size() > 1 && kPointsPerLoss * most_lacking.count > points) data.doubts.emplace_back(most_lacking);
}

void drop_rows(const Table& table, const std::vector<bool>& lacks_value, SlideData& data) {
  std::vector<std::size_t> lines;
  for (Dataset& subset : data.subsets) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < subset.rows.size(); ++k) {
      if (lacks_value[subset.rows[k]]) {
        lines.push_back(subset.missing_rows.emplace_back(table.line(subset.rows[k])));
      } else {
        subset.pattern.points[kept] = subset.pattern.points[k];
        subset.rows[kept++] = subset.rows[k];
      }
    }
    subset.pattern.points.resize(kept);
    subset.rows.resize(kept);
    std::sort(subset.missing_rows.begin(), subset.missing_rows.end());
  }
  std::erase_if(data.subsets, [](const Dataset& subset) { return subset.rows.empty(); });
  if (data.subsets.empty()) fail("{}: no rows are left once those with missing values are dropped", table.name());
  std::sort(lines.begin(), lines.end());
  if (!lines.empty()) data.doubts.emplace_back(reading_doubt::RowsWithMissingValues{lines});
}

}  // namespace

SlideData read_slide(const Table& table, std::vector<Dataset> subsets, const std::set<std::size_t>& reserved,
                     const SlideChoices& choices) {
  SlideData data{.subsets = std::move(subsets)};
  const std::vector<std::size_t> rows = rows_of(data.subsets);
  const auto marks = std::make_shared<const SlideMarks>(table, rows, choices.marks, reserved);
  const std::vector<double> sizes = choose_sizes(table, rows, *marks, choices.size, data);
  if (choices.size.empty() && sizes.empty()) append(data.doubts, doubts_about_no_size(table, rows, *marks));

  std::vector<bool> lacks_value(table.size());
  for (const std::size_t row : rows) lacks_value[row] = !sizes.empty() && std::isnan(sizes[row]);
  add_marks(*marks, rows.size(), data, lacks_value);
  add_named_controls(choices.controls, data.slide.marks);
  drop_rows(table, lacks_value, data);
  const std::vector<std::string> names = names_in(data.slide.marks);
  append(data.doubts, doubts_about_renamed_marks(table, {names.begin(), names.end()}));

  Slide& slide = data.slide;
  for (const Dataset& subset : data.subsets) {
    SlidePart& part = slide.parts.emplace_back(SlidePart{subset.subset, subset.pattern.points});
    for (std::size_t k = 0; !sizes.empty() && k < subset.rows.size(); ++k) part.sizes.push_back(sizes[subset.rows[k]]);
  }
  slide.read = [marks, kept = rows_of(data.subsets)](std::span<const std::size_t> some) {
    return marks->read(some, kept);
  };
  return data;
}

std::string overlooked_depths(const Table& table, const std::vector<Dataset>& subsets) {
  // The third of three coordinates in obsm is surely a depth. A table's column must also show that it matters.
  const GivenColumns* given = table.given();
  const bool is_in_obsm = given != nullptr && given->has_obsm && !given->has_doubtful_z && subsets[0].x_name == "x";
  std::string name =
      is_in_obsm && std::count(table.own_columns().begin(), table.own_columns().end(), "z") > 0 ? "z" : "";
  for (const Dataset& subset : subsets) {
    for (const ReadingDoubt& doubt : subset.doubts) {
      if (const auto* flattened = std::get_if<reading_doubt::FlattenedVolume>(&doubt)) name = flattened->column;
    }
  }
  const auto has_depth = [&](const Dataset& subset) {
    const Marks depths = TableValues(table, name).marks(subset.rows, false);
    return !depths.is_categorical() && depths.is_finite() && distinct(depths.values).size() > 1;
  };
  return !name.empty() && std::all_of(subsets.begin(), subsets.end(), has_depth) ? name : "";
}

}  // namespace marklab
