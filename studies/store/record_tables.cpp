#include "studies/store/record_tables.hpp"

#include <array>

#include "core/base/error.hpp"

namespace marklab {
namespace {

constexpr std::size_t kBatch = 4096;

// Every number that points into another table counts from 1.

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

template <class Row>
class RowWriter {
 public:
  RowWriter(const hdf5::File& file, const char* name, std::span<const hdf5::Member> members)
      : rows_(file.create_rows(name, members, sizeof(Row))) {}

  void add(const Row& row) {
    batch_.push_back(row);
    if (batch_.size() == kBatch) flush();
  }
  void flush() {
    rows_.append(batch_.data(), batch_.size());
    batch_.clear();
  }

 private:
  hdf5::Rows rows_;
  std::vector<Row> batch_;
};

template <class Row>
class RowReader {
 public:
  RowReader(const hdf5::File& file, const char* name, std::span<const hdf5::Member> members)
      : rows_(file.open_rows(name, members, sizeof(Row))) {}

  [[nodiscard]] bool at_end() const { return taken_ == rows_.size(); }
  Row next() {
    if (at_end()) fail("its tables are of different lengths");
    if (taken_ % kBatch == 0) {
      batch_.resize(std::min(kBatch, rows_.size() - taken_));
      rows_.read(batch_.data(), taken_, batch_.size());
    }
    return batch_[taken_++ % kBatch];
  }

 private:
  hdf5::Rows rows_;
  std::vector<Row> batch_;
  std::size_t taken_ = 0;
};

std::int32_t small(std::size_t value) { return static_cast<std::int32_t>(value); }

/// The place that a stored number from 1 points to.
std::size_t place_of(std::int32_t id, std::size_t count) {
  if (id < 1 || static_cast<std::size_t>(id) > count) fail("a row of its tables points to nothing");
  return id - 1;
}

}  // namespace

void write_records(const hdf5::File& file, const Design& design, const RecordSource& source) {
  RowWriter<ReplicateRow> replicates(file, "replicates", kReplicateMembers);
  RowWriter<TestRow> tests(file, "tests", kTestMembers);
  RowWriter<DepartureRow> departures(file, "departures", kDepartureMembers);
  std::map<std::string, std::int32_t> failure_ids{{"", 0}};
  std::vector<std::string> failures;
  source([&](const Record& record) {
    const std::int32_t replicate = small(record.replicate);
    replicates.add({small(record.cell + 1), replicate, small(record.points)});
    std::size_t rate_id = design.cells[record.cell].first_rate;
    for (const TestRecord& test : record.tests) {
      const Rate& rate = design.rates[rate_id++];
      const auto [failure, is_new] = failure_ids.try_emplace(test.failure, small(failure_ids.size()));
      if (is_new) failures.push_back(test.failure);
      tests.add({small(rate_id), replicate, small(record.points), test.rejected ? 1 : 0, failure->second,
                 small(test.departures.size()), test.p_value, test.intensity_bandwidth, test.smoothing_bandwidth});
      const auto distance = [&](std::size_t k) {
        return rate.r_max * static_cast<double>(k) / static_cast<double>(rate.r_count - 1);
      };
      for (const Departure& run : test.departures) {
        departures.add({small(rate_id), replicate, run.above ? 1 : -1, small(run.first + 1), small(run.last + 1), 0,
                        distance(run.first), distance(run.last)});
      }
    }
  });
  replicates.flush();
  tests.flush();
  departures.flush();
  file.write_texts("failures", failures);
}

void read_records(const hdf5::File& file, const Design& design, const RecordSink& sink) {
  RowReader<ReplicateRow> replicates(file, "replicates", kReplicateMembers);
  RowReader<TestRow> tests(file, "tests", kTestMembers);
  RowReader<DepartureRow> departures(file, "departures", kDepartureMembers);
  const auto failures = file.read_texts("failures");
  while (!replicates.at_end()) {
    const ReplicateRow head = replicates.next();
    Record record{static_cast<std::uint32_t>(place_of(head.cell_id, design.cells.size())),
                  static_cast<std::uint32_t>(head.replicate), static_cast<std::uint32_t>(head.points)};
    for (std::size_t k = 0; k < design.cells[record.cell].rate_count; ++k) {
      const TestRow row = tests.next();
      record.tests.push_back({row.p_value, row.rejected != 0, row.intensity_bandwidth, row.smoothing_bandwidth,
                              row.failure_id == 0 ? "" : failures[place_of(row.failure_id, failures.size())]});
      const std::size_t distances = design.rates[place_of(row.rate_id, design.rates.size())].r_count;
      for (std::int32_t count = 0; count < row.departures; ++count) {
        const DepartureRow run = departures.next();
        record.tests.back().departures.push_back(
            {place_of(run.first, distances), place_of(run.last, distances), run.side > 0});
      }
    }
    sink(record);
  }
}

}  // namespace marklab
