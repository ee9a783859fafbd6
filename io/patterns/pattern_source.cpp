#include "io/patterns/pattern_source.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/statistics/combined_marks.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/nulls/null_model.hpp"
#include "io/checks/angles.hpp"
#include "io/checks/coordinate_columns.hpp"
#include "io/checks/flattening.hpp"
#include "io/checks/quadrat_offsets.hpp"
#include "io/checks/renamed_marks.hpp"
#include "io/checks/size_effects.hpp"
#include "io/checks/stacking.hpp"
#include "io/checks/summary_rows.hpp"
#include "io/checks/suspect_marks.hpp"
#include "io/checks/tissue.hpp"

namespace marklab {

TableOptions Selection::guiding(TableOptions options) const {
  std::vector<std::string>& wanted = options.wanted = {x, y, z};
  wanted.insert(wanted.end(), marks.begin(), marks.end());
  wanted.insert(wanted.end(), by.begin(), by.end());
  wanted.insert(wanted.end(), against.begin(), against.end());
  std::erase(wanted, "");
  // In a formula, a column's number stands in backticks.
  const std::size_t tick = x.find('`');
  options.keeps_column_numbers = parse_number(x) || (tick != std::string::npos && parse_number(x.substr(tick + 1, 1)));
  return options;
}

PatternSource::PatternSource(const Table& table, Selection selection, const FileReader& fetch)
    : table_(table),
      selection_(std::move(selection)),
      regions_(selection_.region, fetch),
      doubts_(table.doubts()),
      coordinates_(find_coordinates(table, selection_.x, selection_.y, regions_.georeference())) {
  if (!regions_.georeference().is_stated()) refuse_degree_names(table, coordinates_);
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
  auto [selected, selection_doubts] = select_rows(table, selection_.where);
  append(doubts_, selection_doubts);
  drop_unjoined(selected.rows, by);
  conditions_ = selected.labels;
  SplitRows split = split_into_subsets(table, by, selected.rows);
  subsets_ = std::move(split.subsets);
  append(doubts_, split.doubts);
  read_rasters(fetch ? fetch : [](const std::string& path) { return read_file(path); });
  find_mark_columns();
  read_joined_marks();
  read_points();
  if (selected.rows.size() < table.size() && selected.rows.back() + kMostSummaryRows >= table.size())
    refuse_summaries_of_all();
}

void PatternSource::drop_unjoined(std::vector<std::size_t>& rows, const std::vector<std::size_t>& by) {
  const JoinedMarks* joined = table_.joined();
  if (joined == nullptr) return;
  std::vector<std::size_t> lacking;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(lacking),
               [&](std::size_t row) { return !joined->has_row(row); });
  if (lacking.size() == rows.size()) fail("{} has none of the chosen points of {}", joined->source(), table_.name());
  // A filtered matrix is meant to lack the spots that are off the tissue.
  const auto expected = rows_off_tissue(table_, lacking);
  std::vector<std::size_t> lines;
  for (const std::size_t row : lacking) {
    if (!std::binary_search(expected.begin(), expected.end(), row)) lines.push_back(table_.line(row));
  }
  if (!lines.empty()) doubts_.emplace_back(reading_doubt::RowsWithoutMarks{.matrix = joined->source(), .lines = lines});
  // The rows are split before any is dropped, to learn how many each subset loses.
  if (!lacking.empty()) {
    for (const RowSubset& subset : split_into_subsets(table_, by, rows).subsets)
      unjoined_counts_[subset.name()] =
          std::count_if(subset.rows.begin(), subset.rows.end(), [&](std::size_t row) { return !joined->has_row(row); });
  }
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
  std::set<std::string> used;
  for (const auto* list : {&marks_, &against_}) {
    for (const TableValues& mark : *list) used.insert(mark.name());
  }
  append(doubts_, doubts_about_renamed_marks(table_, used));
}

// A summary at the foot may be among the chosen rows, but sum up all rows. It then shows only against the whole table.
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
  // Only a refusal matters here. Doubts are raised for the rows of each pattern when it is loaded.
  doubts_about_summary_rows(table_, rows, columns);
}

void PatternSource::find_mark_columns() {
  const GivenColumns* given = table_.given();
  for (const auto column :
       {given != nullptr ? given->intensity : std::nullopt, given != nullptr ? given->zones : std::nullopt}) {
    if (column) taken_.insert(*column);
  }
  for (const std::string& name : selection_.labels) taken_.insert(table_.column(name));
  const bool names_size = !selection_.size.empty() && !stands_for_total(table_, selection_.size);
  if (const auto column = names_size ? table_.find_column(selection_.size) : std::nullopt) taken_.insert(*column);
  named_ = reserved_ = taken_;
  if (!selection_.reads_marks) return;
  marks_ = find_marks(table_, selection_.marks, taken_, raster_columns_.get());
  against_ = find_marks(table_, selection_.against, taken_, raster_columns_.get());
  for (const TableValues& mark : against_) {
    if (const auto column = mark.column()) taken_.insert(*column);
  }
  // If the caller gave coordinates in memory and named no marks, every column without another use is a mark.
  for (std::size_t k = 0; selection_.marks.empty() && given != nullptr && k < given->x.value_or(0); ++k) {
    if (!taken_.contains(k)) marks_.emplace_back(table_, k);
  }
  for (std::size_t k = table_.own_columns().size();
       selection_.marks.empty() && given != nullptr && given->x && k < table_.columns().size(); ++k) {
    if (!taken_.contains(k)) marks_.emplace_back(table_, k);
  }
  named_ = taken_;
  for (const TableValues& mark : marks_) {
    if (const auto column = mark.column()) (selection_.marks.empty() ? named_ : taken_).insert(*column);
  }
  for (const std::string& text : selection_.marks) {
    if (const auto column = table_.find_column(text)) named_.insert(*column);
  }
  taken_.insert(named_.begin(), named_.end());
}

std::vector<std::size_t> PatternSource::chosen_rows() const {
  std::vector<std::size_t> rows;
  for (const RowSubset& subset : subsets_) rows.insert(rows.end(), subset.rows.begin(), subset.rows.end());
  return rows;
}

void PatternSource::read_points() {
  const std::vector<std::size_t> rows = chosen_rows();
  const auto xs = coordinates_.x.numbers(rows);
  const auto ys = coordinates_.y.numbers(rows);
  const auto zs = z_ ? z_->numbers(rows) : std::vector<double>(rows.size());
  const ReadingDoubts of_bearings = doubts_about_bearings(table_, coordinates_.x, rows);
  append(doubts_, of_bearings.empty() ? doubts_about_bearings(table_, coordinates_.y, rows) : of_bearings);
  points_.assign(table_.size(), {kNaN, kNaN});
  // Only the z that goes with x and y is known to be in their system. A formula or another column is taken as it is.
  const bool is_z_in_system = z_ && z_->column() && z_->column() == column_of_depths(table_, coordinates_);
  for (std::size_t k = 0; k < rows.size(); ++k) points_[rows[k]] = {xs[k], ys[k], is_z_in_system ? zs[k] : 0};
  Georeference& georeference = regions_.georeference();
  if (georeference.projects()) projected_ = points_;
  // A layer's system is that of its geometry, and not of its other columns.
  const ReferenceSystem system =
      coordinates_.x.column() == 0 ? table_.system().value_or(ReferenceSystem()) : ReferenceSystem();
  const ReadingDoubts doubts =
      georeference.convert(georeference.projects() ? projected_ : points_, system, table_.name());
  for (std::size_t k = 0; !is_z_in_system && k < rows.size(); ++k)
    (georeference.projects() ? projected_ : points_)[rows[k]].z = zs[k];
  // A unit in the header says that the coordinates are lengths, however much they look like degrees.
  const bool has_unit = system.code.empty() && !georeference.is_stated() && states_a_unit(table_, coordinates_);
  if (!has_unit) append(doubts_, doubts);
}

std::vector<double> PatternSource::sizes_at(const std::vector<std::size_t>& rows, const std::string& name) {
  if (!stands_for_total(table_, name) || raster_columns_->contains(name))
    return TableValues(table_, name, raster_columns_.get()).numbers(rows);
  if (!totals_) totals_ = totals_of_marks(table_, chosen_rows(), reserved_);
  require_several_marks(table_, totals_->marks, spelt("null_model", "matched:total"));
  std::vector<double> sizes(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) sizes[k] = totals_->by_row[rows[k]];
  return sizes;
}

void PatternSource::add_analysis_columns(const std::vector<std::size_t>& rows, const AnalysisOptions& options,
                                         RawPattern& raw) {
  const GivenColumns* given = table_.given();
  if (given != nullptr && given->intensity) {
    raw.intensity = table_.numbers(*given->intensity, rows);
  } else if (options.intensity.method == IntensityMethod::kKnown) {
    fail("the intensity 'known' is for studies. For data, give it in a column, as column:NAME");
  } else if (raster_columns_->contains(options.intensity.column)) {
    raw.intensity = TableValues(table_, options.intensity.column, raster_columns_.get()).numbers(rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (raw.intensity[k] <= 0)
        fail("{}, row {}: an intensity must be above 0, and the raster {} has {} at this point", table_.name(),
             table_.line(rows[k]), quote(options.intensity.column), raw.intensity[k]);
    }
  } else if (options.intensity.method == IntensityMethod::kColumn) {
    const std::size_t column = table_.column(options.intensity.column);
    raw.intensity = table_.numbers(column, rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (raw.intensity[k] <= 0) fail("{}: an intensity must be above 0", table_.place(rows[k], column));
    }
  }
  raw.null_model = options.null_model.model;
  if (options.null_model.model->matches_sizes) {
    raw.zones = sizes_at(rows, options.null_model.column);
  } else if (raster_columns_->contains(options.null_model.column)) {
    raw.zones = TableValues(table_, options.null_model.column, raster_columns_.get()).numbers(rows);
  } else if (options.null_model.model->needs_zones) {
    const std::size_t column =
        given != nullptr && given->zones ? *given->zones : table_.column(options.null_model.column);
    raw.zones = TableValues(table_, column).marks(rows, true).all_values();
  }
}

ReadingDoubts PatternSource::doubts_about_summaries(const std::vector<std::size_t>& rows, const RawPattern& raw) const {
  if (table_.given() != nullptr || table_.system()) return {};
  std::vector<std::vector<double>> columns(2);
  std::vector<std::size_t> placed;
  for (const std::size_t row : rows) {
    columns[0].push_back(points_[row].x);
    columns[1].push_back(points_[row].y);
    if (!std::isnan(points_[row].x + points_[row].y)) placed.push_back(row);
  }
  // The coordinates and two marks are enough to recognise a summary, and each further column must be sorted many times.
  constexpr std::size_t kColumnsCompared = 4;
  for (std::size_t k = 0; k < marks_.size() && columns.size() < kColumnsCompared; ++k) {
    if (marks_[k].column() && !raw.marks[k].is_categorical()) columns.push_back(raw.marks[k].all_values());
  }
  ReadingDoubts doubts = doubts_about_last_rows(table_, placed);
  append(doubts, doubts_about_summary_rows(table_, rows, columns));
  return doubts;
}

std::vector<std::string> PatternSource::coordinate_names() const {
  std::vector names{coordinates_.x.name(), coordinates_.y.name()};
  if (z_) names.push_back(z_->name());
  return names;
}

void PatternSource::require_some_coordinates(const std::vector<Point>& points) const {
  const bool has_obsm = table_.given() != nullptr && table_.given()->has_obsm;
  const auto names = coordinate_names();
  for (std::size_t axis = 0; axis < names.size(); ++axis) {
    if (!std::all_of(points.begin(), points.end(), [&](Point point) { return std::isnan(point[axis]); })) continue;
    fail<Untestable>(
        "{}: no rows are left, because the coordinate {} is missing in every one. If the coordinates are elsewhere, "
        "name them with {}",
        table_.name(), quote(names.at(axis)), spelt(has_obsm ? "obsm" : axis_names(3)[axis]));
  }
}

ReadingDoubts PatternSource::doubts_about_mark_columns(const std::vector<std::size_t>& rows, const RawPattern& raw,
                                                       bool doubts_meaning) const {
  ReadingDoubts doubts;
  for (std::size_t k = 0; k < raw.marks.size(); ++k) {
    const TableValues& mark = k < marks_.size() ? marks_[k] : against_[k - marks_.size()];
    if (mark.column() && doubts_meaning) append(doubts, doubts_about_meaning(raw.marks[k]));
    // A formula such as log(dbh) would hide a code in its column.
    for (auto& [column, values] : mark.inputs(rows)) {
      std::erase_if(values, [](double value) { return std::isnan(value); });
      append(doubts, doubts_about_marks({table_.columns()[column], std::move(values)}));
    }
  }
  return doubts;
}

ReadingDoubts PatternSource::doubts_about_places(const Dataset& dataset) const {
  const auto& points = dataset.pattern.points;
  ReadingDoubts doubts = doubts_about_quadrat_offsets(table_, dataset.rows, points, named_);
  if (doubts.empty()) doubts = doubts_about_stacking(table_, dataset.rows, points, named_);
  // A network has no third dimension to offer.
  if (!z_ && dataset.pattern.space->kind().has_straight_distances())
    append(doubts, doubts_about_flattening(table_, coordinates_, dataset.rows, points, named_));
  append(doubts, doubts_about_tissue(table_, dataset.rows));
  std::vector<double> values(points.size());
  for (const std::size_t axis : {0, 1}) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = points_[dataset.rows[k]][axis];
    for (const double code : missing_value_codes(values, /*are_coordinates=*/true)) {
      doubts.emplace_back(reading_doubt::MissingValueCode{
          .column = axis == 0 ? dataset.x_name : dataset.y_name, .code = code, .is_coordinate = true});
    }
  }
  return doubts;
}

// A layer's system is that of its geometry, and not of a column that the user has named as x.
std::string PatternSource::named_system() const {
  const std::string& given = selection_.region.crs;
  if (!given.empty()) return given == "none" ? "" : given;
  return table_.system() && selection_.x.empty() ? table_.system()->code : "";
}

Dataset PatternSource::load(const RowSubset& subset, const AnalysisOptions& options) {
  const std::vector<std::size_t>& rows = subset.rows;
  RawPattern raw{
      .source = table_.name(), .line = [&](std::size_t k) { return table_.line(rows[k]); }, .axes = z_ ? 3U : 2U};
  for (const std::size_t row : rows) raw.points.push_back((projected_.empty() ? points_ : projected_)[row]);
  if (const auto lost = unjoined_counts_.find(subset.name()); lost != unjoined_counts_.end())
    raw.unjoined_count = lost->second;
  if (!rasters_.empty()) sample_rasters(subset, raw);
  const bool categories = !options.statistic.empty() &&
                          std::all_of(options.statistic.begin(), options.statistic.end(),
                                      [](const Statistic& statistic) { return statistic.type->takes_categories(); });
  for (const TableValues& mark : marks_) raw.marks.push_back(mark.marks(rows, categories));
  for (const TableValues& mark : against_) raw.marks.push_back(mark.marks(rows, false));
  add_analysis_columns(rows, options, raw);
  ReadingDoubts doubts = doubts_;
  append(doubts, doubts_about_summaries(rows, raw));
  require_whole_coordinates(table_, coordinates_, rows);
  require_some_coordinates(raw.points);
  // A user who names a statistic has said how the marks are meant.
  append(doubts, doubts_about_mark_columns(rows, raw, options.statistic.empty()));

  const Region region = regions_.read(subset.labels, conditions_);
  Dataset dataset = clean_pattern(std::move(raw), region, selection_.drop_outside);
  append(doubts, doubts_about_coordinate_names(table_, coordinates_, dataset.pattern.points, region.space.get()));
  for (std::size_t& row : dataset.rows) row = rows[row];
  auto& marks = dataset.pattern.marks;
  if (selection_.checks_size_effects) append(doubts, doubts_about_size_effects(table_, dataset.rows, marks));
  if (totals_) dataset.marks_in_total = totals_->marks;
  if (!selection_.keeps_sparse || !against_.empty() || options.joint) make_dense(dataset.pattern);
  const std::vector<Marks> against(marks.end() - std::ssize(against_), marks.end());
  marks.resize(marks_.size());
  marks = combine_marks(std::move(marks), against, {options.joint, options.joint_at, options.pseudocount});
  add_covariates(options, dataset.pattern);
  dataset.subset = subset.name();
  if (const auto& recognised = table_.recognised()) dataset.known_export = recognised->known;
  dataset.projection = regions_.georeference().target();
  dataset.system = dataset.projection.empty() ? named_system() : dataset.projection;
  dataset.x_name = coordinates_.x.name();
  dataset.y_name = coordinates_.y.name();
  if (z_) dataset.z_name = z_->name();
  dataset.doubts.insert(dataset.doubts.begin(), doubts.begin(), doubts.end());
  append(dataset.doubts, doubts_about_places(dataset));
  return dataset;
}

}  // namespace marklab
