#include "io/patterns/inspection.hpp"

#include <numeric>

#include "io/checks/angles.hpp"
#include "io/checks/label_names.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Kind = ColumnSummary::Kind;

/// The next command names a file that is not known by this word.
constexpr const char* kFileOfPoints = "POINTS";

void add_columns(const Table& table, Inspection& inspection) {
  constexpr std::size_t kMatrixMarksShown = 10;  // All marks of a slide might not fit in memory.
  std::size_t count = table.own_columns().size();
  if (const JoinedMarks* joined = table.joined()) {
    inspection.matrix = {joined->source(), joined->names().size()};
    std::vector<std::size_t> first(std::min(kMatrixMarksShown, joined->names().size()));
    std::iota(first.begin(), first.end(), 0);
    try {
      joined->read(first);
      count += first.size();
    } catch (const InputError& error) {
      inspection.errors.emplace_back(error.what());
    }
  }
  for (std::size_t column = 0; column < count; ++column) inspection.columns.push_back(summarise_column(table, column));
}

/// Reads the patterns as a test would, and records their coordinates and the doubts about them.
void read_as_patterns(const Table& table, const Selection& selection, Inspection& inspection) {
  PatternSource source(table, selection);
  inspection.coordinates = source.coordinate_names();
  inspection.doubts.clear();
  for (const RowSubset& subset : source.subsets()) {
    try {
      const Dataset data = source.load(subset, {});
      append(inspection.doubts, data.doubts);
      if (inspection.system.empty() && data.projection.empty()) inspection.system = data.system;
    } catch (const Untestable&) {
      if (source.subsets().size() == 1) throw;  // A test passes over one of several subsets.
    }
  }
}

/// Fills in the options that the user has left open, and returns whether there were any.
bool apply_remedy(const OptionValues& remedy, Selection& selection, NextStep& next) {
  const std::map<std::string, std::string*> fields{
      {"x", &selection.x}, {"y", &selection.y}, {"project", &selection.region.project}};
  const std::size_t before = next.options.size();
  for (const auto& [name, value] : remedy) {
    if (fields.at(name)->empty()) next.options.emplace_back(name, *fields.at(name) = value);
  }
  return next.options.size() > before;
}

/// Records each error, and reads on for as long as an error has a remedy.
void try_patterns(const Table& table, Selection selection, Inspection& inspection) {
  for (;;) {
    try {
      return read_as_patterns(table, selection, inspection);
    } catch (const InputError& error) {
      inspection.errors.emplace_back(error.what());
      const auto* mendable = dynamic_cast<const ErrorWithRemedy*>(&error);
      if (mendable == nullptr || !apply_remedy(*mendable->remedy, selection, inspection.next)) return;
    }
  }
}

/// Adds the options that answer the doubts, where those leave no choice.
void follow_doubts(Inspection& inspection) {
  auto& options = inspection.next.options;
  const auto add = [&](const char* name, const std::string& value) {
    if (std::count(options.begin(), options.end(), std::pair<std::string, std::string>(name, value)) == 0)
      options.emplace_back(name, value);
  };
  for (const ReadingDoubt& doubt : inspection.doubts) {
    if (const auto* stacked = std::get_if<reading_doubt::StackedPatterns>(&doubt)) add("by", stacked->column);
    if (const auto* spots = std::get_if<reading_doubt::SpotsOffTissue>(&doubt)) add("where", spots->condition);
    if (const auto* volume = std::get_if<reading_doubt::FlattenedVolume>(&doubt)) add("z", volume->column);
  }
}

/// Returns how well a column would do as a first mark to try, or 0 if it would not do.
int merit_as_mark(const ColumnSummary& column, bool is_of_matrix, std::size_t rows) {
  const bool may_label =
      names_one_of(column.name, {"id", "tag", "no", "nr", "number", "index", "row", "col", "parent", "x", "y", "z"}) ||
      unit_of_sampling(column.name) != SamplingUnit::kNone || names_a_bearing(column.name) ||
      names_degrees(column.name);
  if (column.name.empty() || column.distinct < 2 || 2 * column.missing > rows ||
      (!column.holds_numbers() && column.kind != Kind::kCategories))
    return 0;
  if (is_of_matrix) return 5;
  if (may_label) return 0;
  if (column.kind == Kind::kCategories) return 2;
  if (!column.doubts.empty()) return 1;
  if (names_one_of(column.name, {"dbh", "d", "diam", "diameter", "height", "area", "volume", "size", "radius"}))
    return 4;
  return column.kind == Kind::kNumbers ? 3 : (column.distinct < rows ? 1 : 0);
}

/// Adds the doubts about the columns that could be marks, and returns the best of those, or "".
std::string consider_marks(const Table& table, const Selection& selection, Inspection& inspection) {
  std::set<std::string> taken(inspection.coordinates.begin(), inspection.coordinates.end());
  taken.insert(selection.by.begin(), selection.by.end());
  for (const auto& option : inspection.next.options) taken.insert(option.second.substr(0, option.second.find('=')));
  std::string best;
  int most = 0;
  for (std::size_t k = 0; k < inspection.columns.size(); ++k) {
    const ColumnSummary& column = inspection.columns[k];
    if (taken.contains(column.name) || table.is_feature_key(k) || fold_name(column.name) == "in tissue") continue;
    // A parent of -1 is a root, and a bearing is seldom a mark.
    if (!names_one_of(column.name, {"id", "parent"}) && !names_a_bearing(column.name))
      append(inspection.doubts, column.doubts);
    const int merit = merit_as_mark(column, k >= table.own_columns().size(), table.size());
    if (merit > most) std::tie(best, most) = std::pair(column.name, merit);
  }
  return best;
}

}  // namespace

Inspection inspect_table(const Table& table, Selection selection) {
  const auto& known = table.recognised();
  Inspection inspection{.source = table.name(),
                        .format = table.format(),
                        .known_export = known ? known->known : nullptr,
                        .rows = table.size(),
                        .system = table.system().value_or(ReferenceSystem()).code,
                        .doubts = table.doubts()};
  add_columns(table, inspection);

  RegionOptions& region = selection.region;
  const bool has_space =
      !region.window.empty() || !region.network.empty() || !region.rings.empty() || !region.segments.empty();
  if (!has_space) region.window = "bbox";
  selection.keeps_sparse = true;
  try_patterns(table, selection, inspection);
  follow_doubts(inspection);
  const std::string mark = selection.marks.empty() ? consider_marks(table, selection, inspection) : "";

  NextStep& next = inspection.next;
  if (inspection.coordinates.empty()) {
    next = {.command = "inspect", .options = {{"x", "COLUMN"}, {"y", "COLUMN"}}};
    return inspection;
  }
  next.command = mark.empty() && selection.marks.empty() ? "curves" : "test";
  if (!mark.empty()) next.options.emplace(next.options.begin(), "mark", mark);
  const bool is_solid = !selection.z.empty() || std::any_of(next.options.begin(), next.options.end(),
                                                            [](const auto& option) { return option.first == "z"; });
  if (!has_space) next.options.emplace_back("window", is_solid ? "bbox" : "hull");
  return inspection;
}

Inspection inspect_matrix(const MarkMatrix& matrix, const std::string& format) {
  // Matrix Market does not say which side has the points. 10x puts them in the columns.
  const MarkMatrix::Axis points = matrix.points.value_or(MarkMatrix::kColumns);
  const auto& names = matrix.sides.at(points).names;
  GivenColumns barcodes{{Marks{.name = "barcode", .values = std::vector<double>(names.size()), .categories = names}}};
  std::iota(barcodes.columns[0].values.begin(), barcodes.columns[0].values.end(), 0);
  Table table(matrix.source, std::move(barcodes));
  std::vector<std::uint32_t> order(names.size());
  std::iota(order.begin(), order.end(), 0);
  table.join({matrix, points, std::move(order)});
  Inspection inspection{.source = matrix.source,
                        .format = format,
                        .rows = table.size(),
                        .next = {"inspect", kFileOfPoints, {{"marks_from", matrix.source}}}};
  add_columns(table, inspection);
  return inspection;
}

bool add_shapes(const std::vector<Layer>& layers, Inspection& inspection) {
  constexpr std::size_t kLeastCells = 30;  // Fewer polygons are more likely the parts of a window.
  std::size_t polygons = 0;
  std::size_t lines = 0;
  for (const Layer& layer : layers) {
    for (const Feature& feature : layer.features) {
      if (!feature.points.empty()) return false;
      polygons += feature.polygons.size();
      lines += feature.lines.size();
    }
  }
  inspection.polygons = polygons;
  inspection.lines = lines;
  if (polygons + lines == 0) return false;
  if (inspection.rows >= kLeastCells && !inspection.coordinates.empty()) return true;
  // The centroids of a window's parts are of no interest.
  std::erase_if(inspection.columns, [&](const ColumnSummary& column) {
    return std::count(inspection.coordinates.begin(), inspection.coordinates.end(), column.name) > 0;
  });
  inspection.coordinates.clear();
  inspection.errors.clear();
  inspection.next = {"inspect", kFileOfPoints, {{polygons > 0 ? "window" : "network", inspection.source}}};
  return true;
}

}  // namespace marklab
