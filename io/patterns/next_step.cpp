#include "io/patterns/next_step.hpp"

#include "io/checks/angles.hpp"
#include "io/checks/label_names.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// How well a column would do as a first mark, in rising order.
enum class Merit { kNone, kCounts, kCategories, kMeasurement, kSize, kOfMatrix };

bool has_numbered_classes(const ColumnSummary& column) {
  return std::any_of(column.doubts.begin(), column.doubts.end(), [](const ReadingDoubt& doubt) {
    return std::holds_alternative<reading_doubt::NumberedClasses>(doubt);
  });
}

Merit merit_of(const ColumnSummary& column, bool is_of_matrix, std::size_t rows) {
  const bool is_category = column.kind == ColumnSummary::Kind::kCategories || has_numbered_classes(column);
  if (column.name.empty() || column.distinct < 2 || 2 * column.missing > rows ||
      (!column.holds_numbers() && !is_category))
    return Merit::kNone;
  if (is_of_matrix) return Merit::kOfMatrix;
  if (column.name.ends_with("ID") || unit_of_sampling(column.name) != SamplingUnit::kNone ||
      names_degrees(column.name) || names_a_distance(column.name) ||
      names_one_of(column.name, {"tag", "no", "nr", "number", "index", "row", "col", "x", "y", "z"}))
    return Merit::kNone;
  if (is_category) return Merit::kCategories;
  if (column.doubts.empty() && names_one_of(column.name, {"dbh", "bhd", "d", "dia", "diam", "diameter", "height",
                                                          "area", "volume", "size", "radius"}))
    return Merit::kSize;
  if (column.doubts.empty() && column.kind == ColumnSummary::Kind::kNumbers) return Merit::kMeasurement;
  return column.distinct < rows ? Merit::kCounts : Merit::kNone;
}

/// Returns false for a column that describes whole subsets, such as a patient's age.
bool varies_within_subsets(const Table& table, std::size_t column, const std::vector<std::string>& by) {
  if (by.empty()) return true;
  const std::size_t label = table.column(by.back());
  std::map<std::string_view, std::string_view> first_values;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (first_values.try_emplace(table.cell(row, label), table.cell(row, column)).first->second !=
        table.cell(row, column))
      return true;
  }
  return false;
}

/// Returns false if the column would part the table into subsets that are mostly too small to test.
bool gives_testable_subsets(const std::string& name, const Inspection& inspection) {
  constexpr std::size_t kLeastPoints = 10;
  return std::any_of(inspection.columns.begin(), inspection.columns.end(), [&](const ColumnSummary& column) {
    return column.name == name && column.distinct * kLeastPoints <= inspection.rows;
  });
}

}  // namespace

OptionValues options_for_doubts(const Inspection& inspection) {
  OptionValues options;
  const auto add = [&](const char* name, const std::string& value) {
    if (std::none_of(options.begin(), options.end(), [&](const auto& option) { return option.first == name; }))
      options.emplace_back(name, value);
  };
  for (const ReadingDoubt& doubt : inspection.doubts) {
    const auto* stacked = std::get_if<reading_doubt::StackedPatterns>(&doubt);
    const auto* distortion = std::get_if<reading_doubt::DistortingProjection>(&doubt);
    if (stacked != nullptr && gives_testable_subsets(stacked->column, inspection)) add("by", stacked->column);
    if (distortion != nullptr && !distortion->is_best) add("project", "auto");
    if (const auto* spots = std::get_if<reading_doubt::SpotsOffTissue>(&doubt)) add("where", spots->condition);
    if (const auto* volume = std::get_if<reading_doubt::FlattenedVolume>(&doubt)) add("z", volume->column);
  }
  return options;
}

bool could_be_a_mark(const Table& table, std::size_t column, const Inspection& inspection) {
  const std::string& name = table.columns()[column];
  const auto& options = inspection.next.options;
  return std::count(inspection.coordinates.begin(), inspection.coordinates.end(), name) == 0 &&
         std::none_of(options.begin(), options.end(), [&](const auto& option) { return option.second == name; }) &&
         !table.is_feature_key(column) && fold_name(name) != "in tissue" && !names_a_bearing(name) &&
         (!names_one_of(name, {"id", "parent"}) || names_unordered_classes(name));
}

bool suits_a_screen(const Table& table, const Inspection& inspection, const RegionOptions& region) {
  // Fewer marks than this are easily tested one by one, and may well be the measurements of a survey.
  constexpr std::size_t kLeastMarks = 20;
  const GivenColumns* given = table.given();
  if (!region.network.empty() || !region.segments.empty() || (given != nullptr && (given->intensity || given->zones)))
    return false;
  if (inspection.matrix) return inspection.matrix->marks >= kLeastMarks;
  // Counts of genes nearly always include a 0, which tells them from measurements in whole numbers.
  const std::size_t counts =
      std::count_if(inspection.columns.begin(), inspection.columns.end(), [](const ColumnSummary& column) {
        return column.kind == ColumnSummary::Kind::kWholeNumbers && column.least == 0;
      });
  return counts >= kLeastMarks && 2 * counts > inspection.columns.size();
}

OptionValues options_for_first_mark(const Table& table, const Inspection& inspection,
                                    const std::vector<std::string>& by) {
  const ColumnSummary* best = nullptr;
  Merit most = Merit::kNone;
  for (std::size_t k = 0; k < inspection.columns.size(); ++k) {
    const Merit merit = merit_of(inspection.columns[k], k >= table.own_columns().size(), table.size());
    if (merit <= most || !could_be_a_mark(table, k, inspection) || !varies_within_subsets(table, k, by)) continue;
    best = &inspection.columns[k];
    most = merit;
  }
  // The first genes of a genome often have no counts at all.
  const bool has_unread_marks = table.columns().size() > inspection.columns.size();
  if (most != Merit::kOfMatrix && has_unread_marks) return {{"mark", "*"}, {"screen", "true"}};
  if (best == nullptr) return {};
  if (has_numbered_classes(*best)) return {{"mark", best->name}, {"statistic", "equality"}};
  return {{"mark", best->name}};
}

}  // namespace marklab
