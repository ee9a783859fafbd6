#include "io/patterns/slide_marks.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/spelling.hpp"
#include "io/checks/size_effects.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

constexpr std::uint32_t kUnused = ~std::uint32_t{0};

SlideMarks::Mark kept_mark(const Marks& marks, const std::vector<std::size_t>& rows) {
  SlideMarks::Mark mark{.name = marks.name, .id = marks.name};
  if (marks.is_categorical()) {
    mark.problem = "the mark holds categories, and a screen needs numbers";
    return mark;
  }
  const std::vector<double> values = marks.all_values();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (values[k] == 0) continue;
    mark.survey.add(rows[k], values[k]);
    if (std::isnan(values[k])) continue;
    mark.by_row.points.push_back(rows[k]);
    mark.by_row.values.push_back(values[k]);
  }
  return mark;
}

SlideMarks::Contents contents_of(const std::vector<MarkSurvey>& marks, std::size_t points) {
  // However counts are normalised and scaled, their zeros remain as a least value that many points share.
  constexpr std::size_t kPointsPerZero = 50;
  std::size_t with_values = 0;
  std::size_t counts = 0;
  std::size_t with_zeros = 0;
  for (const MarkSurvey& mark : marks) {
    if (mark.entries == 0) continue;
    ++with_values;
    counts += mark.holds_counts() ? 1 : 0;
    const std::size_t zeros =
        mark.least < 0 ? mark.at_least : points - std::min(points, mark.entries + mark.missing.size());
    with_zeros += zeros > 1 + points / kPointsPerZero ? 1 : 0;
  }
  const auto are_most = [&](std::size_t some) { return some >= kLeastMarksOfPanel && 2 * some >= with_values; };
  if (are_most(counts)) return SlideMarks::Contents::kCounts;
  return are_most(with_zeros) ? SlideMarks::Contents::kNormalisedCounts : SlideMarks::Contents::kOther;
}

}  // namespace

SlideMarks::SlideMarks(const Table& table, const std::vector<std::size_t>& rows, const std::vector<std::string>& texts,
                       const std::set<std::size_t>& reserved)
    : table_(table) {
  const bool takes_all = texts.empty() || texts == std::vector<std::string>{"*"};
  // A wrong name is reported before a large matrix is read.
  const std::vector<TableValues> named = takes_all ? std::vector<TableValues>() : find_marks(table, texts, reserved);
  const std::size_t own = table.own_columns().size();
  MatrixSurvey survey;
  std::set<std::string> measured;
  std::vector<std::uint32_t> row_of_point;
  if (const JoinedMarks* joined = table.joined()) {
    survey = survey_matrix(*joined, rows);
    totals_ = totals_of_matrix(table, survey);
    row_of_point.resize(joined->point_count());
    for (const std::size_t row : rows) row_of_point[joined->point_of(row)] = row;
    for (std::size_t column = own; takes_all && column < table.columns().size(); ++column) {
      if (!reserved.contains(column)) add_joined(column, survey, row_of_point);
    }
  } else {
    const std::vector<Marks> columns = measured_columns(table, rows, reserved);
    totals_ = totals_of_columns(table, rows, columns);
    for (const Marks& column : columns) {
      Mark mark = kept_mark(column, rows);
      survey.marks.push_back(mark.survey);
      measured.insert(mark.name);
      if (takes_all) marks_.push_back(std::move(mark));
    }
  }
  contents_ = contents_of(survey.marks, rows.size());
  for (const TableValues& values : named) {
    const std::size_t column = values.column().value_or(0);
    if (values.column() && column >= own) {
      add_joined(column, survey, row_of_point);
    } else {
      marks_.push_back(kept_mark(values.marks(rows, false), rows));
    }
  }
  for (Mark& mark : marks_) mark.is_in_total = mark.is_in_total || measured.contains(mark.name);
  if (marks_.empty())
    fail("{} has no columns that look like marks. Name them with {}, or give a table of counts with {}", table.name(),
         spelt("mark"), spelt("marks_from"));
}

void SlideMarks::add_joined(std::size_t column, const MatrixSurvey& survey,
                            const std::vector<std::uint32_t>& row_of_point) {
  const std::size_t index = column - table_.own_columns().size();
  const MarkMatrix::Side& side = table_.joined()->side_of_marks();
  Mark& mark = marks_.emplace_back(Mark{.name = table_.columns()[column],
                                        .id = side.ids.empty() ? side.names[index] : side.ids[index],
                                        .feature_type = side.feature_types.empty() ? "" : side.feature_types[index],
                                        .survey = survey.marks[index],
                                        .is_in_total = true,
                                        .in_matrix = index});
  for (std::uint32_t& point : mark.survey.missing) point = row_of_point[point];
}

MarkBatch SlideMarks::read(std::span<const std::size_t> marks, const std::vector<std::size_t>& rows) const {
  std::size_t entries = 0;
  for (const std::size_t mark : marks) entries += marks_[mark].survey.entries;
  const auto storage = std::make_shared<const Buffer<PointValue>>(entries + 1);
  // The system clears each page when it is first touched. That is slow, and here all threads can share it.
  constexpr std::size_t kValuesPerPage = 4096 / sizeof(PointValue);
  constexpr std::size_t kPagesPerTask = 4096;
  parallel_batches(entries / kValuesPerPage, kPagesPerTask,
                   [&](std::size_t page) { (*storage)[page * kValuesPerPage] = {}; });

  /// The part of the storage that a mark has not filled yet.
  struct Room {
    PointValue* next;
    PointValue* end;
  };
  std::vector<Room> rooms;
  for (const std::size_t mark : marks) {
    PointValue* start = rooms.empty() ? storage->data() : rooms.back().end;
    rooms.push_back({start, start + marks_[mark].survey.entries});
  }
  const auto put = [&](Room& room, std::uint32_t point, double value) {
    constexpr double kMostFloat = std::numeric_limits<float>::max();
    if (point == kUnused || std::isnan(value)) return;
    if (room.next == room.end) fail("{} changed while it was read. Run the command again", table_.name());
    *room.next++ = {point, std::abs(value) <= kMostFloat ? static_cast<float>(value) : HUGE_VALF};
  };

  std::vector<std::uint32_t> point_of_row(table_.size(), kUnused);
  for (std::size_t k = 0; k < rows.size(); ++k) point_of_row[rows[k]] = k;
  std::vector<std::size_t> in_matrix;
  std::vector<Room*> rooms_in_matrix;
  for (std::size_t k = 0; k < marks.size(); ++k) {
    const Mark& mark = marks_[marks[k]];
    if (mark.in_matrix) {
      in_matrix.push_back(*mark.in_matrix);
      rooms_in_matrix.push_back(&rooms[k]);
    }
    for (std::size_t entry = 0; entry < mark.by_row.points.size(); ++entry)
      put(rooms[k], point_of_row[mark.by_row.points[entry]], mark.by_row.values[entry]);
  }
  if (!in_matrix.empty()) {
    const JoinedMarks& joined = *table_.joined();
    std::vector<std::uint32_t> own_point(joined.point_count(), kUnused);
    for (std::size_t k = 0; k < rows.size(); ++k) own_point[joined.point_of(rows[k])] = k;
    joined.scan(in_matrix, [&](std::span<const MatrixEntry> piece) {
      for (const auto& [point, mark, value] : piece) put(*rooms_in_matrix[mark], own_point[point], value);
    });
  }

  MarkBatch batch{storage};
  for (std::size_t k = 0; k < marks.size(); ++k)
    batch.marks.emplace_back(rooms[k].end - marks_[marks[k]].survey.entries, rooms[k].next);
  return batch;
}

}  // namespace marklab
