#include "io/patterns/pattern_source.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/statistics/combined_marks.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/nulls/null_model.hpp"
#include "io/checks/stacking.hpp"
#include "io/checks/summary_rows.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {

std::vector<std::string> Selection::wanted_columns() const {
  std::vector<std::string> wanted{x, y, z};
  wanted.insert(wanted.end(), marks.begin(), marks.end());
  wanted.insert(wanted.end(), by.begin(), by.end());
  wanted.insert(wanted.end(), against.begin(), against.end());
  std::erase(wanted, "");
  return wanted;
}

PatternSource::PatternSource(const Table& table, Selection selection, FileReader fetch)
    : table_(table),
      selection_(std::move(selection)),
      regions_(selection_.region, std::move(fetch)),
      notes_(table.notes()),
      coordinates_(find_coordinates(table, selection_.x, selection_.y, regions_.georeference())) {
  const GivenColumns* given = table.given();
  if (!selection_.z.empty()) z_.emplace(table, selection_.z);
  if (!z_ && given != nullptr && given->z) z_.emplace(table, *given->z);
  for (const auto column : {coordinates_.x.column(), coordinates_.y.column(), z_ ? z_->column() : std::nullopt}) {
    if (column && !taken_.insert(*column).second) fail("{}: z is the same column as x or y", table.name());
  }
  std::vector<std::size_t> by;
  for (const std::string& name : selection_.by) {
    if (std::count(by.begin(), by.end(), table.column(name)) > 0) fail("{} is given twice", spelt("by", name));
    taken_.insert(by.emplace_back(table.column(name)));
  }
  RowSubset selected = select_rows(table, selection_.where, notes_);
  drop_unjoined(selected.rows);
  conditions_ = selected.labels;
  subsets_ = split_rows(table, by, selected.rows, notes_);
  find_mark_columns();
  read_joined_marks();
  read_points();
  if (selected.rows.size() < table.size() && selected.rows.back() + kLongestFoot >= table.size())
    refuse_summaries_of_all();
}

void PatternSource::drop_unjoined(std::vector<std::size_t>& rows) {
  const JoinedMarks* joined = table_.joined();
  if (joined == nullptr) return;
  std::vector<std::size_t> lines;
  for (const std::size_t row : rows) {
    if (!joined->has_row(row)) lines.push_back(table_.line(row));
  }
  if (lines.size() == rows.size()) fail("{} has none of the chosen points of {}", joined->source(), table_.name());
  if (!lines.empty())
    notes_.push_back(fmt::format("Dropped {} that {} has no marks for ({}).", counted(lines.size(), "row"),
                                 joined->source(), list_rows(lines)));
  std::erase_if(rows, [&](std::size_t row) { return !joined->has_row(row); });
}

void PatternSource::read_joined_marks() {
  const JoinedMarks* joined = table_.joined();
  if (joined == nullptr) return;
  const std::size_t own = table_.own_columns().size();
  std::vector<std::size_t> wanted;
  for (const std::size_t column : taken_) {
    if (column >= own) wanted.push_back(column - own);
  }
  joined->read(wanted);
  // A mark that was asked for by its old name is the other column of that name.
  std::set<std::string> used;
  for (const auto* list : {&marks_, &against_}) {
    for (const TableValues& mark : *list) used.insert(mark.name());
  }
  std::vector<std::size_t> renamed;
  for (std::size_t mark = 0; mark < joined->names().size(); ++mark) {
    const std::string& name = table_.columns()[own + mark];
    if (name != joined->names()[mark] && (used.contains(name) || used.contains(joined->names()[mark])))
      renamed.push_back(mark);
  }
  if (renamed.empty()) return;
  notes_.push_back(fmt::format("{} has {} whose name another column has, and which got a number: {} is called {}.",
                               joined->source(), counted(renamed.size(), "mark"), quote(joined->names()[renamed[0]]),
                               quote(table_.columns()[own + renamed[0]])));
}

// The last rows may be among those that are chosen, and sum up others too.
void PatternSource::refuse_summaries_of_all() const {
  if (table_.given() != nullptr || table_.system()) return;
  const auto rows = table_.all_rows();
  std::vector<std::vector<double>> columns;
  try {
    columns = {coordinates_.x.numbers(rows), coordinates_.y.numbers(rows)};
    if (!marks_.empty()) columns.push_back(marks_[0].marks(rows, false).all_values());
  } catch (const InputError&) {
    return;  // The rows that are left out need not be readable.
  }
  std::vector<std::string> ignored;
  check_summary_rows(table_, rows, columns, ignored);
}

void PatternSource::find_mark_columns() {
  const GivenColumns* given = table_.given();
  for (const auto column :
       {given != nullptr ? given->intensity : std::nullopt, given != nullptr ? given->strata : std::nullopt}) {
    if (column) taken_.insert(*column);
  }
  for (const std::string& name : selection_.labels) taken_.insert(table_.column(name));
  marks_ = find_marks(table_, selection_.marks, taken_);
  against_ = find_marks(table_, selection_.against, taken_);
  for (const TableValues& mark : against_) {
    if (const auto column = mark.column()) taken_.insert(*column);
  }
  // Beside coordinates in memory, every column is a mark, unless it is put to another use.
  for (std::size_t k = 0; selection_.marks.empty() && given != nullptr && k < given->x.value_or(0); ++k) {
    if (!taken_.contains(k)) marks_.emplace_back(table_, k);
  }
  for (std::size_t k = table_.own_columns().size();
       selection_.marks.empty() && given != nullptr && given->x && k < table_.columns().size(); ++k) {
    if (!taken_.contains(k)) marks_.emplace_back(table_, k);
  }
  for (const TableValues& mark : marks_) {
    if (const auto column = mark.column()) taken_.insert(*column);
  }
}

void PatternSource::read_points() {
  std::vector<std::size_t> rows;
  for (const RowSubset& subset : subsets_) rows.insert(rows.end(), subset.rows.begin(), subset.rows.end());
  const auto xs = coordinates_.x.numbers(rows);
  const auto ys = coordinates_.y.numbers(rows);
  const auto zs = z_ ? z_->numbers(rows) : std::vector<double>(rows.size());
  points_.assign(table_.size(), {kNaN, kNaN});
  for (std::size_t k = 0; k < rows.size(); ++k) points_[rows[k]] = {xs[k], ys[k], zs[k]};
  Georeference& georeference = regions_.georeference();
  if (georeference.projects()) projected_ = points_;
  // A layer's system is that of its geometry, and not of its other columns.
  const ReferenceSystem system =
      coordinates_.x.column() == 0 ? table_.system().value_or(ReferenceSystem()) : ReferenceSystem();
  const auto words =
      words_in(coordinates_.x.name() + " " + std::string(table_.unit(coordinates_.x.column().value_or(0))));
  const bool has_unit =
      system.code.empty() && !georeference.is_told() && std::any_of(words.begin(), words.end(), is_unit);
  std::vector<std::string> needless;
  georeference.convert(georeference.projects() ? projected_ : points_, system, table_.name(),
                       has_unit ? needless : notes_);
}

void PatternSource::add_analysis_columns(const std::vector<std::size_t>& rows, const AnalysisOptions& options,
                                         RawPattern& raw) const {
  const GivenColumns* given = table_.given();
  if (given != nullptr && given->intensity) {
    raw.intensity = table_.numbers(*given->intensity, rows);
  } else if (options.intensity.method == IntensityMethod::kKnown) {
    fail("the intensity 'known' is for studies. For data, give it in a column, as column:NAME");
  } else if (options.intensity.method == IntensityMethod::kColumn) {
    const std::size_t column = table_.column(options.intensity.column);
    raw.intensity = table_.numbers(column, rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (raw.intensity[k] <= 0) fail("{}: an intensity must be above 0", table_.place(rows[k], column));
    }
  }
  if (options.null_model.model->needs_strata) {
    const std::size_t column =
        given != nullptr && given->strata ? *given->strata : table_.column(options.null_model.column);
    raw.strata = TableValues(table_, column).marks(rows, true).all_values();
  }
}

void PatternSource::refuse_summaries(const std::vector<std::size_t>& rows, const RawPattern& raw,
                                     std::vector<std::string>& notes) const {
  if (table_.given() != nullptr || table_.system()) return;
  std::vector<std::vector<double>> columns(2);
  std::vector<std::size_t> placed;
  for (const std::size_t row : rows) {
    columns[0].push_back(points_[row].x);
    columns[1].push_back(points_[row].y);
    if (!std::isnan(points_[row].x + points_[row].y)) placed.push_back(row);
  }
  for (std::size_t k = 0; k < marks_.size() && columns.size() < 4; ++k) {
    if (marks_[k].column() && !raw.marks[k].is_categorical()) columns.push_back(raw.marks[k].all_values());
  }
  check_last_rows(table_, placed, notes);
  check_summary_rows(table_, rows, columns, notes);
}

Dataset PatternSource::load(const RowSubset& subset, const AnalysisOptions& options) {
  const std::vector<std::size_t>& rows = subset.rows;
  RawPattern raw{
      .source = table_.name(), .line = [&](std::size_t k) { return table_.line(rows[k]); }, .axes = z_ ? 3U : 2U};
  for (const std::size_t row : rows) raw.points.push_back((projected_.empty() ? points_ : projected_)[row]);
  const bool categories = !options.statistic.empty() &&
                          std::all_of(options.statistic.begin(), options.statistic.end(),
                                      [](const Statistic& statistic) { return statistic.type->takes_categories(); });
  for (const TableValues& mark : marks_) raw.marks.push_back(mark.marks(rows, categories));
  for (const TableValues& mark : against_) raw.marks.push_back(mark.marks(rows, false));
  add_analysis_columns(rows, options, raw);
  std::vector<std::string> notes = notes_;
  refuse_summaries(rows, raw, notes);
  require_whole_coordinates(table_, coordinates_, rows);

  const Region region = regions_.read(subset.labels, conditions_);
  Dataset dataset = clean_pattern(std::move(raw), region, selection_.drop_outside);
  const bool fills_space =
      region.space && Box::of(dataset.pattern.points).longer_side() > 0.7 * region.space->box().longer_side();
  if (const std::string doubt = doubt_about_names(table_, coordinates_); !doubt.empty() && !fills_space)
    notes.push_back(doubt);
  auto& marks = dataset.pattern.marks;
  if (!selection_.keeps_sparse || !against_.empty() || options.joint) make_dense(dataset.pattern);
  const std::vector<Marks> against(marks.end() - std::ssize(against_), marks.end());
  marks.resize(marks_.size());
  marks = combine_marks(std::move(marks), against, {options.joint, options.joint_at, options.pseudocount});
  dataset.subset = subset.name();
  dataset.projection = regions_.georeference().target();
  dataset.x_name = coordinates_.x.name();
  dataset.y_name = coordinates_.y.name();
  if (z_) dataset.z_name = z_->name();
  for (std::size_t& row : dataset.rows) row = rows[row];
  dataset.notes.insert(dataset.notes.begin(), notes.begin(), notes.end());
  if (const auto column = find_stacking(table_, dataset.rows, dataset.pattern.points, taken_)) {
    const std::string& name = table_.columns()[*column];
    dataset.notes.push_back(
        fmt::format("Several images, plots or censuses seem to be stacked, one for each value of {}, and were taken as "
                    "one pattern. Part them with {}, or pick one with {}.",
                    quote(name), spelt("by", name),
                    spelt("where", name + "=" + std::string(table_.cell(dataset.rows[0], *column)))));
  }
  return dataset;
}

}  // namespace marklab
