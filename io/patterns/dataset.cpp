#include "io/patterns/dataset.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/checks/network_fit.hpp"
#include "io/checks/suspect_marks.hpp"
#include "io/formats/rows.hpp"

namespace marklab {
namespace {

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

std::string note_on_dropped_rows(const Dataset& dataset) {
  std::string note;
  const auto add = [&](std::size_t count, const std::string& cause) {
    if (count > 0)
      note += fmt::format(". {} {} dropped for {}", counted(count, "row"), count == 1 ? "was" : "were", cause);
  };
  add(dataset.unjoined_count, "not being in the matrix of marks");
  add(dataset.missing_rows.size(), "having a missing value");
  if (dataset.pattern.space)
    add(dataset.outside_rows.size(), fmt::format("lying outside the {}", dataset.pattern.space->kind().name));
  return note;
}

void make_dense(Pattern& pattern) {
  const auto sparse = std::count_if(pattern.marks.begin(), pattern.marks.end(),
                                    [](const Marks& marks) { return marks.sparse != nullptr; });
  constexpr double kBytesPerValue = 24;  // This leaves room for three copies of each double.
  require_memory(kBytesPerValue * static_cast<double>(sparse) * static_cast<double>(pattern.points.size()),
                 "Take fewer marks at a time");
  for (Marks& marks : pattern.marks) marks.make_dense();
}

Dataset clean_pattern(RawPattern raw, const Region& region, bool drop_outside) {
  std::vector<const std::vector<double>*> columns{&raw.intensity, &raw.zones};
  for (Marks& marks : raw.marks) {
    // A mark with no value at all is reported by itself. Otherwise it would make us drop every row for the other marks
    // too.
    if (!marks.sparse &&
        std::all_of(marks.values.begin(), marks.values.end(), [](double value) { return std::isnan(value); })) {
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

  Dataset dataset{.source = raw.source,
                  .missing_rows = missing,
                  .unjoined_count = raw.unjoined_count,
                  .has_fitted_space = !region.space};
  Pattern& pattern = dataset.pattern;
  try {
    pattern.space = region.around(picked(raw.points, kept), raw.axes, raw.source);
  } catch (const Untestable& error) {
    fail<Untestable>("{}{}", error.what(), note_on_dropped_rows(dataset));
  }
  for (const std::size_t k : kept) {
    const auto place = pattern.space->admit(raw.points[k]);
    place ? dataset.rows.push_back(k) : dataset.outside_rows.push_back(raw.line(k));
    if (!place) continue;
    pattern.points.push_back(*place);
    dataset.mean_move +=
        (length(*place - raw.points[k]) - dataset.mean_move) / static_cast<double>(dataset.rows.size());
    dataset.longest_move = std::max(dataset.longest_move, length(*place - raw.points[k]));
  }
  if (!dataset.outside_rows.empty()) refuse_outside(raw, kept, dataset, drop_outside);
  dataset.doubts = region.doubts;
  if (const auto* network = dynamic_cast<const Network*>(pattern.space.get()))
    append(dataset.doubts, doubts_about_network_fit(*network, picked(raw.points, dataset.rows)));
  if (!missing.empty()) dataset.doubts.emplace_back(reading_doubt::RowsWithMissingValues{missing});
  if (!dataset.outside_rows.empty()) {
    dataset.doubts.emplace_back(
        reading_doubt::RowsOutside{.space_kind = pattern.space->kind().name, .lines = dataset.outside_rows});
  }
  pattern.intensity = picked(raw.intensity, dataset.rows);
  pattern.zones = raw.null_model->zones_from(picked(raw.zones, dataset.rows));
  for (Marks& marks : raw.marks) {
    const bool is_sparse = marks.sparse != nullptr;
    marks.values = picked(marks.all_values(), dataset.rows);
    marks.sparse.reset();
    append(dataset.doubts, doubts_about_marks(marks));
    if (is_sparse) marks.make_sparse();
    pattern.marks.push_back(std::move(marks));
  }
  return dataset;
}

}  // namespace marklab
