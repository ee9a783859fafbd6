#include "studies/store/record_tables.hpp"

#include <array>
#include <optional>

#include "core/base/error.hpp"

namespace marklab {
namespace {

// Rows are read and written many at a time, because every call to HDF5 has a fixed cost. A row of /curves holds a whole
// curve, so fewer of those are buffered.
constexpr std::size_t kBufferedTableRows = 4096;
constexpr std::size_t kBufferedCurves = 64;

std::size_t buffered_rows(std::size_t width) { return width == 1 ? kBufferedTableRows : kBufferedCurves; }

// The names of these rows' members are the names of the columns in the file. Identifiers and indices count from 1.

struct ReplicateRow {
  std::int32_t cell_id, replicate, points;
};

struct TestRow {
  std::int32_t rate_id, replicate, points, rejected, failure_id, departures;
  double p_value, intensity_bandwidth, smoothing_bandwidth;
};

struct DepartureRow {
  std::int32_t rate_id, replicate, side, first, last, padding;
  double from, to;
};

#define MEMBER(Row, name) \
  hdf5::Member { #name, offsetof(Row, name), std::is_same_v < decltype(Row::name), double> }

constexpr std::array kReplicateMembers{MEMBER(ReplicateRow, cell_id), MEMBER(ReplicateRow, replicate),
                                       MEMBER(ReplicateRow, points)};
constexpr std::array kTestMembers{
    MEMBER(TestRow, rate_id),  MEMBER(TestRow, replicate),           MEMBER(TestRow, points),
    MEMBER(TestRow, rejected), MEMBER(TestRow, failure_id),          MEMBER(TestRow, departures),
    MEMBER(TestRow, p_value),  MEMBER(TestRow, intensity_bandwidth), MEMBER(TestRow, smoothing_bandwidth)};
constexpr std::array kDepartureMembers{MEMBER(DepartureRow, rate_id), MEMBER(DepartureRow, replicate),
                                       MEMBER(DepartureRow, side),    MEMBER(DepartureRow, first),
                                       MEMBER(DepartureRow, last),    MEMBER(DepartureRow, from),
                                       MEMBER(DepartureRow, to)};

#undef MEMBER

/// Appends rows through a buffer. A row is `width` values: one struct in a table, or the numbers of one curve. The
/// caller must call `flush` at the end.
template <class Value>
class RowWriter {
 public:
  explicit RowWriter(hdf5::Rows rows, std::size_t width = 1) : rows_(std::move(rows)), width_(width) {}
  RowWriter(const hdf5::File& file, const char* name, std::span<const hdf5::Member> members)
      : RowWriter(file.create_rows(name, members, sizeof(Value))) {}

  void add(const Value& value) {
    buffer_.push_back(value);
    if (buffer_.size() == buffered_rows(width_) * width_) flush();
  }

  void flush() {
    rows_.append(buffer_.data(), buffer_.size() / width_);
    buffer_.clear();
  }

 private:
  hdf5::Rows rows_;
  std::size_t width_;
  std::vector<Value> buffer_;
};

/// Reads the rows that a RowWriter wrote, in order.
template <class Value>
class RowReader {
 public:
  explicit RowReader(hdf5::Rows rows, std::size_t width = 1) : rows_(std::move(rows)), width_(width) {}
  RowReader(const hdf5::File& file, const char* name, std::span<const hdf5::Member> members)
      : RowReader(file.open_rows(name, members, sizeof(Value))) {}

  [[nodiscard]] bool at_end() const { return taken_ == rows_.size(); }

  /// Returns the first value of the next row, without moving on. The row's other values follow it in memory.
  const Value& peek() {
    if (at_end()) fail("its tables are of different lengths");
    if (taken_ == loaded_) {
      const std::size_t count = std::min(buffered_rows(width_), rows_.size() - taken_);
      buffer_.resize(count * width_);
      rows_.read(buffer_.data(), taken_, count);
      loaded_ += count;
    }
    return buffer_[taken_ % buffered_rows(width_) * width_];
  }

  const Value& next() {
    const Value& row = peek();
    ++taken_;
    return row;
  }

 private:
  hdf5::Rows rows_;
  std::size_t width_;
  std::vector<Value> buffer_;
  std::size_t taken_ = 0;
  std::size_t loaded_ = 0;
};

std::size_t widest_curve(const Design& design) {
  std::size_t width = 1;
  for (const Rate& rate : design.rates) width = std::max(width, rate.r_count);
  return width;
}

std::int32_t to_int32(std::size_t value) { return static_cast<std::int32_t>(value); }

/// Turns a stored identifier, which counts from 1, into an index below `count`. Throws InputError if it is out of
/// range.
std::size_t index_of_id(std::int32_t id, std::size_t count) {
  if (id < 1 || static_cast<std::size_t>(id) > count) fail("a row of its tables points to nothing");
  return id - 1;
}

}  // namespace

void write_records(const hdf5::File& file, const Design& design, const RecordSource& source) {
  RowWriter<ReplicateRow> replicates(file, "replicates", kReplicateMembers);
  RowWriter<TestRow> tests(file, "tests", kTestMembers);
  RowWriter<DepartureRow> departures(file, "departures", kDepartureMembers);
  const std::size_t width = widest_curve(design);
  std::optional<RowWriter<double>> curves;
  if (design.keep_curves) curves.emplace(file.create_matrix("curves", width), width);
  std::map<std::string, std::int32_t> failure_ids{{"", 0}};
  std::vector<std::string> failures;
  source([&](const Record& record) {
    const std::int32_t replicate = to_int32(record.replicate);
    replicates.add({.cell_id = to_int32(record.cell + 1), .replicate = replicate, .points = to_int32(record.points)});
    std::size_t rate_id = design.cells[record.cell].first_rate;
    for (const TestRecord& test : record.tests) {
      const Rate& rate = design.rates[rate_id++];  // After the increment, rate_id counts from 1, as in the file.
      if (!test.is_done) continue;
      for (std::size_t k = 0; curves && k < width; ++k) curves->add(k < test.curve.size() ? test.curve[k] : kNaN);
      const auto [failure, is_new] = failure_ids.try_emplace(test.failure, to_int32(failure_ids.size()));
      if (is_new) failures.push_back(test.failure);
      tests.add({.rate_id = to_int32(rate_id),
                 .replicate = replicate,
                 .points = to_int32(record.points),
                 .rejected = test.rejected ? 1 : 0,
                 .failure_id = failure->second,
                 .departures = to_int32(test.departures.size()),
                 .p_value = test.p_value,
                 .intensity_bandwidth = test.intensity_bandwidth,
                 .smoothing_bandwidth = test.smoothing_bandwidth});
      const auto distance = [&](std::size_t k) {
        return rate.r_max * static_cast<double>(k) / static_cast<double>(rate.r_count - 1);
      };
      for (const Departure& run : test.departures) {
        departures.add({.rate_id = to_int32(rate_id),
                        .replicate = replicate,
                        .side = run.above ? 1 : -1,
                        .first = to_int32(run.first + 1),
                        .last = to_int32(run.last + 1),
                        .padding = 0,
                        .from = distance(run.first),
                        .to = distance(run.last)});
      }
    }
  });
  replicates.flush();
  tests.flush();
  departures.flush();
  if (curves) curves->flush();
  file.write_texts("failures", failures);
}

void read_records(const hdf5::File& file, const Design& design, const RecordSink& sink) {
  RowReader<ReplicateRow> replicates(file, "replicates", kReplicateMembers);
  RowReader<TestRow> tests(file, "tests", kTestMembers);
  RowReader<DepartureRow> departures(file, "departures", kDepartureMembers);
  const auto failures = file.read_texts("failures");
  std::optional<RowReader<double>> curves;
  if (design.keep_curves) curves.emplace(file.open_matrix("curves", widest_curve(design)), widest_curve(design));
  while (!replicates.at_end()) {
    const ReplicateRow head = replicates.next();
    Record record{.cell = static_cast<std::uint32_t>(index_of_id(head.cell_id, design.cells.size())),
                  .replicate = static_cast<std::uint32_t>(head.replicate),
                  .points = static_cast<std::uint32_t>(head.points)};
    for (std::size_t k = 0; k < design.cells[record.cell].rate_count; ++k) {
      const std::int32_t rate_id = to_int32(design.cells[record.cell].first_rate + k + 1);
      if (tests.at_end() || tests.peek().rate_id != rate_id || tests.peek().replicate != head.replicate) {
        record.tests.push_back({.is_done = false});
        continue;
      }
      const TestRow row = tests.next();
      record.tests.push_back(
          {.p_value = row.p_value,
           .rejected = row.rejected != 0,
           .intensity_bandwidth = row.intensity_bandwidth,
           .smoothing_bandwidth = row.smoothing_bandwidth,
           .failure = row.failure_id == 0 ? "" : failures[index_of_id(row.failure_id, failures.size())]});
      const std::size_t distances = design.rates[index_of_id(row.rate_id, design.rates.size())].r_count;
      if (const double* values = curves ? &curves->next() : nullptr)
        record.tests.back().curve.assign(values, values + distances);
      for (std::int32_t count = 0; count < row.departures; ++count) {
        const DepartureRow run = departures.next();
        record.tests.back().departures.push_back({.first = index_of_id(run.first, distances),
                                                  .last = index_of_id(run.last, distances),
                                                  .above = run.side > 0});
      }
    }
    sink(record);
  }
  if (!tests.at_end()) fail("its tables are of different lengths");
}

void read_each_once(const Design& design, const RecordSource& source, const RecordSink& sink) {
  std::vector<bool> seen(design.planned());
  bool has_partial = false;
  // The first pass takes the complete records. A second pass is needed only if some record lacks tests.
  for (const bool complete : {true, false}) {
    if (!complete && !has_partial) return;
    source([&](Record& record) {
      if (record.replicate < 1 || record.replicate > design.replicates || record.cell >= design.cells.size())
        fail("a stored replicate does not fit the study's design");
      has_partial = has_partial || !record.is_complete();
      const std::size_t index = std::size_t{record.cell} * design.replicates + record.replicate - 1;
      if (record.is_complete() != complete || seen[index]) return;
      seen[index] = true;
      sink(record);
    });
  }
}

}  // namespace marklab
