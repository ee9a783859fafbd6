#include "io/patterns/inspection.hpp"

#include <numeric>

#include "io/patterns/next_step.hpp"

namespace marklab {
namespace {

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
  const Coordinates found =
      find_coordinates(table, selection.x, selection.y, Georeference(selection.region.crs, selection.region.project));
  inspection.coordinates = {found.x.name(), found.y.name()};
  PatternSource source(table, selection);
  inspection.coordinates = source.coordinate_names();
  ReadingDoubts doubts;
  for (const RowSubset& subset : source.subsets()) {
    try {
      const Dataset data = source.load(subset, {});
      append(doubts, data.doubts);
      if (inspection.system.empty() && data.projection.empty()) inspection.system = data.system;
    } catch (const Untestable&) {
      if (source.subsets().size() == 1) throw;  // A test passes over one of several subsets.
    }
  }
  inspection.doubts = std::move(doubts);
}

/// Adds the options to the selection and to the next step, unless the user has set them. Returns whether any was added.
bool add_options(const OptionValues& options, Selection& selection, NextStep& next) {
  const std::map<std::string, std::string*> fields{
      {"x", &selection.x}, {"y", &selection.y}, {"z", &selection.z}, {"project", &selection.region.project}};
  const std::size_t before = next.options.size();
  for (const auto& [name, value] : options) {
    if (name == "obsm") {
      next.options.emplace_back(name, value);  // The table has been read with this entry already.
    } else if (!fields.contains(name)) {
      next.options.emplace_back(name, (name == "by" ? selection.by : selection.where).emplace_back(value));
    } else if (fields.at(name)->empty()) {
      next.options.emplace_back(name, *fields.at(name) = value);
    }
  }
  return next.options.size() > before;
}

/// Records each error, and reads on for as long as an error has a remedy. Returns whether the patterns were read in the
/// end.
bool read_with_remedies(const Table& table, Selection& selection, Inspection& inspection) {
  for (;;) {
    try {
      read_as_patterns(table, selection, inspection);
      return true;
    } catch (const InputError& error) {
      inspection.errors.emplace_back(error.what());
      const auto* mendable = dynamic_cast<const ErrorWithRemedy*>(&error);
      if (mendable == nullptr || !add_options(*mendable->remedy, selection, inspection.next)) return false;
    }
  }
}

/// Adds the options that answer the doubts to the next step. They may need further ones, as a z in feet needs a
/// projection, so the table is read once more with them.
void follow_doubts(const Table& table, Selection& selection, Inspection& inspection) {
  Inspection trial{.next = inspection.next};
  Selection changed = selection;
  if (!add_options(options_for_doubts(inspection), changed, trial.next) || !read_with_remedies(table, changed, trial))
    return;
  selection = std::move(changed);
  inspection.next = std::move(trial.next);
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

  const RegionOptions given = selection.region;
  const bool has_space =
      !given.window.empty() || !given.network.empty() || !given.rings.empty() || !given.segments.empty();
  if (!has_space) selection.region.window = "bbox";
  selection.keeps_sparse = true;
  const std::pair named(selection.x, selection.y);
  const bool is_testable = read_with_remedies(table, selection, inspection);
  inspection.are_coordinates_guessed = !inspection.coordinates.empty() && named != std::pair(selection.x, selection.y);
  if (is_testable) follow_doubts(table, selection, inspection);
  for (std::size_t k = 0; selection.marks.empty() && k < inspection.columns.size(); ++k) {
    if (could_be_a_mark(table, k, inspection)) append(inspection.doubts, inspection.columns[k].doubts);
  }

  NextStep& next = inspection.next;
  if (!is_testable) {
    next = {.command = "inspect"};
    if (inspection.coordinates.empty()) next.options = {{"x", "COLUMN"}, {"y", "COLUMN"}};
    return inspection;
  }
  if (selection.marks.empty() && suits_a_screen(table, inspection, given)) {
    next.command = "screen";
    return inspection;
  }
  const OptionValues mark =
      selection.marks.empty() ? options_for_first_mark(table, inspection, selection.by) : OptionValues();
  next.command = "test";
  next.options.insert(next.options.begin(), mark.begin(), mark.end());
  if (!has_space) next.options.emplace_back("window", selection.z.empty() ? "hull" : "bbox");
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
