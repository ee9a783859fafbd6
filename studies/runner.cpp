#include "studies/runner.hpp"

#include <oneapi/tbb/parallel_pipeline.h>

#include "core/base/error.hpp"
#include "studies/replicate.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

/// The missing replicates, each number in all cells before the next, so that a partial study is an even one.
class Queue {
 public:
  Queue(const Tally& done, const RunOptions& options) : done_(done), options_(options) {}

  std::optional<Record> next() {
    const Design& design = done_.design();
    while (position_ < design.planned()) {
      const auto cell = static_cast<std::uint32_t>(position_ % design.cells.size());
      const auto replicate = static_cast<std::uint32_t>(position_++ / design.cells.size() + 1);
      if (options_.shard.owner(design, cell, replicate) != options_.shard.index || done_.has(cell, replicate)) continue;
      if (options_.done_elsewhere == nullptr || !options_.done_elsewhere->has(cell, replicate))
        return Record{cell, replicate};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::uint64_t remaining() const {
    std::uint64_t count = 0;
    for (Queue copy = *this; copy.next();) ++count;
    return count;
  }

 private:
  const Tally& done_;
  const RunOptions& options_;
  std::uint64_t position_ = 0;
};

void run_queue(const Study& study, Queue& queue, Journal& journal, const RunOptions& options) {
  const auto total = static_cast<double>(queue.remaining());
  const Progress check_stop = [&](double) {
    if (options.should_stop && options.should_stop()) throw Interrupted();
  };
  const auto take = [&](tbb::flow_control& flow) {
    const auto task = queue.next();
    if (!task) flow.stop();
    return task.value_or(Record());
  };
  const auto work = [&](const Record& task) {
    check_stop(0);
    return run_replicate(study, task.cell, task.replicate, check_stop);
  };
  double finished = 0;
  const auto save = [&](const Record& record) {
    journal.append(record);
    if (options.progress) options.progress(++finished / total);
  };
  tbb::parallel_pipeline(8 * current_threads(),
                         tbb::make_filter<void, Record>(tbb::filter_mode::serial_in_order, take) &
                             tbb::make_filter<Record, Record>(tbb::filter_mode::parallel, work) &
                             tbb::make_filter<Record, void>(tbb::filter_mode::serial_in_order, save));
}

Tally prepare_output(const Study& study, const WriterLock& lock, bool force) {
  const std::string& output = lock.output();
  const auto stored = extendable_design(output, study.design, force);
  if (!stored) {
    Journal::remove(output);
    return write_results(lock, study.source, study.design, {});
  }
  const bool current = design_to_json(*stored) == design_to_json(study.design) &&
                       stored->resolved == study.design.resolved && !Journal::exists(output);
  return current ? ResultsFile(output).tally() : write_results(lock, study.source, study.design, {output});
}

}  // namespace

Tally run_study(const Study& study, const std::string& output, const RunOptions& options) {
  const WriterLock lock(output);
  Tally before = prepare_output(study, lock, options.force);
  Queue queue(before, options);
  if (!Queue(queue).next()) return before;
  std::exception_ptr trouble;
  try {
    Journal journal(output, study.design);
    run_queue(study, queue, journal, options);
    journal.close();
  } catch (...) {
    trouble = std::current_exception();
  }
  Tally after = write_results(lock, study.source, study.design, {output});
  if (trouble) std::rethrow_exception(trouble);
  return after;
}

}  // namespace marklab
